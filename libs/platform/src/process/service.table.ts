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
}

/** The domain modules, and who calls whom. A name is also the module's PostgreSQL schema. */
export const SERVICES: Record<ServiceName, Service> = {
  customer: { section: 'Customer', port: 7001, calls: ['wallet'], managesLogins: true },
  fraud: { section: 'Fraud', port: 7002, calls: ['customer'] },
  transaction: { section: 'Transaction', port: 7003, calls: ['customer', 'fraud', 'wallet'] },
  wallet: { section: 'Wallet', port: 7004, calls: [] },
};

export const SERVICE_NAMES = Object.keys(SERVICES) as ServiceName[];

export function vaultNameOf(name: ServiceName | 'gateway'): string {
  return name === 'gateway' ? name : `${name}service`;
}

/** Whether a module makes calls that need a service token, given what shares its process. */
export function needsClient(name: ServiceName, hosted: readonly string[]): boolean {
  return SERVICES[name].managesLogins ?? SERVICES[name].calls.some((callee) => !hosted.includes(callee));
}
