import type { PoolSizes } from '../database/connection.budget';

export type ServiceName = 'customer' | 'fraud' | 'transaction' | 'wallet';

export const DEFAULT_GATEWAY_PORT = 5000;
export const DEFAULT_PRIVATE_PORT = 7010;

interface Service {
  /** Its settings start with this, as in `Fraud__Url`. */
  section: Capitalize<ServiceName>;
  port: number;
  calls: ServiceName[];
  /** It needs a client secret even when everything that it calls is in its own process. */
  managesLogins?: true;
  /** No transfer gets through while it cannot call the others. */
  drivesTransfers?: true;
  /**
   * Unless `Database__PoolSize` is set. All modules together have 20: that is PgBouncer's default pool, and four
   * such installations fit PostgreSQL's default of 100.
   */
  connections: PoolSizes;
}

/** The domain modules, and who calls whom. A name is also the module's PostgreSQL schema. */
export const SERVICES: Record<ServiceName, Service> = {
  customer: {
    section: 'Customer',
    port: 7001,
    calls: ['wallet'],
    managesLogins: true,
    connections: { requests: 2, batches: 1, locks: 3 },
  },
  fraud: { section: 'Fraud', port: 7002, calls: ['customer'], connections: { requests: 1, batches: 2 } },
  transaction: {
    section: 'Transaction',
    port: 7003,
    calls: ['customer', 'fraud', 'wallet'],
    drivesTransfers: true,
    connections: { requests: 3, batches: 2 },
  },
  wallet: { section: 'Wallet', port: 7004, calls: [], connections: { requests: 3, batches: 2, scans: 1 } },
};

export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

export function vaultNameOf(name: ServiceName | 'gateway'): string {
  return name === 'gateway' ? name : `${name}service`;
}

/** Whether a module makes calls that need a service token, given what shares its process. */
export function needsClient(name: ServiceName, hosted: readonly string[]): boolean {
  return SERVICES[name].managesLogins ?? SERVICES[name].calls.some((callee) => !hosted.includes(callee));
}
