import { type FlatSettings, isOn } from '@app/security';
import { bank } from '../../../apps/bank/src/bank.description';
import { customer } from '../../../apps/customer/src/customer.description';
import { events } from '../../../apps/events/src/events.description';
import { fraud } from '../../../apps/fraud/src/fraud.description';
import { transaction } from '../../../apps/transaction/src/transaction.description';
import { wallet } from '../../../apps/wallet/src/wallet.description';
import type { PoolSizes } from './database/connection.budget';

/** The built-in modules. A name is also the module's folder in `apps`, and its PostgreSQL schema. */
const MODULES = { customer, wallet, transaction, fraud, events, bank };

export type ServiceName = keyof typeof MODULES;

/** The applications for browsers that the gateway serves: the customers' and the staff's. A name is also its path. */
export const WEB_APP_NAMES = ['app', 'console'] as const;
export type WebAppName = (typeof WEB_APP_NAMES)[number];

export const DEFAULT_GATEWAY_PORT = 5000;
export const DEFAULT_PRIVATE_PORT = 7010;
/** Where Keycloak reports a logout, on a private listener. */
export const BACK_CHANNEL_PATH = '/backchannel-logout';

export interface UploadLimits {
  maxMegabytes: number;
  /** For the file to arrive, and again for the gateway to get the answer. */
  timeoutSeconds: number;
}

/** What a module's `*.description.ts` tells every process, also those that do not run it. */
interface Service {
  port: number;
  /** What its settings start with, if not its name. */
  section?: string;
  /** What the gateway sends to it, below `/api/v{n}/`. Its internal routes are below `internal/` and the first. */
  prefixes: readonly [string, ...string[]];
  /** Its POST routes whose body is a file, below `/api/v{n}/`. Their handlers take it with `@Upload()`. */
  uploads?: Record<string, UploadLimits>;
  /** An optional module is called only while it is on. */
  calls: readonly ServiceName[];
  /** It runs only with `<Section>__Enabled`, and nothing else needs it to be ready. */
  isOptional?: true;
  /** It needs a client secret even when everything that it calls is in its own process. */
  managesLogins?: true;
  /** No transfer gets through while it cannot call the others. */
  drivesTransfers?: true;
  /**
   * Unless `Database__PoolSize` is set. The modules that always run have 20 together, which is PgBouncer's default
   * pool. Three installations of all modules fit PostgreSQL's default of 100.
   */
  connections: PoolSizes;
  /** The plugin that it comes from. */
  plugin?: string;
  may?: readonly Permission[];
}

/** What a plugin's module may be allowed, and the modules that it then calls. */
export const PERMISSIONS = {
  'customers.read': ['customer'],
  'customers.kyc': ['customer'],
  payments: ['transaction', 'events'],
  'events.read': ['events'],
} as const satisfies Record<string, ServiceName[]>;
export type Permission = keyof typeof PERMISSIONS;

/** What a plugin's module says of itself. */
export interface ModulePlace {
  name: string;
  port: number;
  prefixes: readonly string[];
  may: readonly Permission[];
}

/** Plugins' modules join these two before the code of any app is loaded. */
export const SERVICES: Record<ServiceName, Service> = { ...MODULES };
export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

export type Section = {
  [Name in ServiceName]: (typeof MODULES)[Name] extends { section: infer Own } ? Own : Capitalize<Name>;
}[ServiceName];

/** A module's settings start with this, as in `Fraud__Url`. */
export function sectionOf(name: ServiceName): Section {
  return (SERVICES[name].section ?? name.charAt(0).toUpperCase() + name.slice(1)) as Section;
}

/** A module's own value for a key that the process also has, such as `Fraud__Database__ConnectionString`. */
export function ownKey(name: ServiceName, key: string): string {
  return `${sectionOf(name)}__${key}`;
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
  const { managesLogins, plugin, calls } = SERVICES[name];
  // A plugin's module shows its token to those in its own process too.
  return managesLogins ?? calls.some((callee) => plugin !== undefined || !hosted.includes(callee));
}

/** Whether the others are not ready without it. */
export function isEssential(name: ServiceName): boolean {
  return !SERVICES[name].isOptional && !SERVICES[name].plugin;
}

/** Its audit trail is below `admin/<name>`. */
export function prefixesOf({ name, prefixes }: ModulePlace): [string, ...string[]] {
  return [...new Set([...prefixes, `admin/${name}`])] as [string, ...string[]];
}

export function addService(plugin: string, place: ModulePlace): void {
  const { port, may } = place;
  const name = place.name as ServiceName;
  const calls = [...new Set(may.flatMap((permission) => PERMISSIONS[permission]))];
  SERVICES[name] = {
    plugin,
    port,
    may,
    calls,
    prefixes: prefixesOf(place),
    connections: { requests: 2, batches: 1 },
  };
  SERVICE_NAMES.push(name);
  // An erasure reaches every audit trail.
  SERVICES.customer = { ...SERVICES.customer, calls: [...SERVICES.customer.calls, name] };
}

/** The clients of the plugins' modules that may do any of these. */
export function clientsThatMay(...permissions: Permission[]): string[] {
  const isAllowed = (name: ServiceName): boolean =>
    permissions.some((each) => SERVICES[name].may?.includes(each));
  return SERVICE_NAMES.filter(isAllowed).map((name) => `${name}-client`);
}

/** A plugin's module has a client only if it may do something. */
export function pluginClients(): string[] {
  return clientsThatMay(...(Object.keys(PERMISSIONS) as Permission[]));
}
