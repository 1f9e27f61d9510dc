import type { AppDefinition, ServiceDefinition } from '@app/platform';
import { customerApp } from '../../customer/src';
import { eventsApp } from '../../events/src';
import { fraudApp } from '../../fraud/src';
import { gatewayApp } from '../../gateway/src';
import { transactionApp } from '../../transaction/src';
import { walletApp } from '../../wallet/src';

export const SERVICE_APPS: ServiceDefinition[] = [
  customerApp,
  walletApp,
  transactionApp,
  fraudApp,
  eventsApp,
];
export const APPS: AppDefinition[] = [gatewayApp, ...SERVICE_APPS];

/** The apps that `names` picks out of `among`, or all of them if it is empty. */
export function pick<App extends AppDefinition>(among: App[], names: string[]): App[] {
  const wanted = names.flatMap((name) => name.toLowerCase().split(',')).filter(Boolean);
  const known: string[] = among.map((app) => app.name);
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown) throw new Error(`error: unknown module '${unknown}' (choose from ${known.join(', ')})`);
  return among.filter((app) => wanted.length === 0 || wanted.includes(app.name));
}
