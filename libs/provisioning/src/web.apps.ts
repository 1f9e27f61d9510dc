import type { WebAppName } from '@app/platform';

/** One of the gateway's two applications for browsers, and the settings through which the gateway learns of it. */
export interface WebApp {
  name: WebAppName;
  clientId: string;
  clientIdKey: string;
  secretKey: string;
  originKey: string;
}

/** Where browsers reach each. One that is left out is at the gateway's public address. */
export type WebOrigins = Partial<Record<WebAppName, string>>;

export const WEB_APPS: readonly WebApp[] = [
  {
    name: 'console',
    clientId: 'console-client',
    clientIdKey: 'Web__ConsoleClientId',
    secretKey: 'Web__ConsoleClientSecret',
    originKey: 'Web__ConsoleOrigin',
  },
  {
    name: 'app',
    clientId: 'app-client',
    clientIdKey: 'Web__AppClientId',
    secretKey: 'Web__AppClientSecret',
    originKey: 'Web__AppOrigin',
  },
];

export function callbackOf({ name }: WebApp, origin: string): string {
  return new URL(`/${name}/callback`, origin).href;
}
