import { type FlatSettings, isOn } from '@app/security';
import type { PoolSizes } from './database/connection.budget';

export type ServiceName = 'customer' | 'fraud' | 'transaction' | 'wallet' | 'events';

/** The applications for browsers that the gateway serves: the customers' and the staff's. A name is also its path. */
export const WEB_APP_NAMES = ['app', 'console'] as const;
export type WebAppName = (typeof WEB_APP_NAMES)[number];

export const DEFAULT_GATEWAY_PORT = 5000;
export const DEFAULT_PRIVATE_PORT = 7010;
/** Where Keycloak reports a logout, on a private listener. */
export const BACK_CHANNEL_PATH = '/backchannel-logout';

interface Service {
  /** Its settings start with this, as in `Fraud__Url`. */
  section: Capitalize<ServiceName>;
  port: number;
  /** What the gateway sends to it, below `/api/v{n}/`. Its internal routes are below `internal/` and the first. */
  prefixes: [string, ...string[]];
  /** An optional module is called only while it is on. */
  calls: ServiceName[];
  /** It runs only with `<Section>__Enabled`, and nothing else needs it to be ready. */
  isOptional?: true;
  /** It needs a client secret even when everything that it calls is in its own process. */
  managesLogins?: true;
  /** No transfer gets through while it cannot call the others. */
  drivesTransfers?: true;
  /**
   * Unless `Database__PoolSize` is set. The modules that always run have 20 together, which is PgBouncer's default
   * pool. Four installations of all modules fit PostgreSQL's default of 100.
   */
  connections: PoolSizes;
}

/** The domain modules, and who calls whom. A name is also the module's PostgreSQL schema. */
export const SERVICES: Record<ServiceName, Service> = {
  customer: {
    section: 'Customer',
    port: 7001,
    prefixes: ['customers', 'admin/customers', 'auth/password-reset', 'auth/verification-email'],
    calls: ['wallet', 'transaction', 'fraud', 'events'],
    managesLogins: true,
    connections: { requests: 2, batches: 1, locks: 3 },
  },
  fraud: {
    section: 'Fraud',
    port: 7002,
    prefixes: ['frauds', 'admin/fraud'],
    calls: ['customer'],
    connections: { requests: 1, batches: 2 },
  },
  transaction: {
    section: 'Transaction',
    port: 7003,
    prefixes: ['transactions', 'payment-requests', 'admin/transactions'],
    calls: ['customer', 'fraud', 'wallet'],
    drivesTransfers: true,
    connections: { requests: 3, batches: 2 },
  },
  wallet: {
    section: 'Wallet',
    port: 7004,
    prefixes: ['wallets', 'admin/wallets'],
    calls: [],
    connections: { requests: 3, batches: 2, scans: 1 },
  },
  events: {
    section: 'Events',
    port: 7005,
    prefixes: ['events', 'admin/events', 'admin/webhooks'],
    calls: ['customer', 'transaction', 'wallet'],
    isOptional: true,
    connections: { requests: 2, batches: 1 },
  },
};

export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

/** A module's own value for a key that the process also has, such as `Fraud__Database__ConnectionString`. */
export function ownKey(name: ServiceName, key: string): string {
  return `${SERVICES[name].section}__${key}`;
}

/** Whether an app is to run, by the settings as they are written. */
export function isEnabled(name: ServiceName | 'gateway', given: FlatSettings): boolean {
  return name === 'gateway' || !SERVICES[name].isOptional || isOn(given[ownKey(name, 'Enabled')]) === true;
}

export function vaultNameOf(name: ServiceName | 'gateway'): string {
  return name === 'gateway' ? name : `${name}service`;
}

/** Whether a module makes calls that need a service token, given what shares its process. */
export function needsClient(name: ServiceName, hosted: readonly string[]): boolean {
  return SERVICES[name].managesLogins ?? SERVICES[name].calls.some((callee) => !hosted.includes(callee));
}
