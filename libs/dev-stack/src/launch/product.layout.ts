import { BACK_CHANNEL_PATH, SERVICE_NAMES, type ServiceName } from '@app/platform';
import type { IdentityAccess, IdentityAddresses } from '../embedded/supervisor.protocol';
import { freePorts, LOOPBACK } from '../host/port.probe';

export type AppName = ServiceName | 'gateway';

export const APP_NAMES: AppName[] = ['gateway', ...SERVICE_NAMES];

/** The apps of each process. */
export type Topology = AppName[][];

export const TOPOLOGIES = {
  monolith: [APP_NAMES],
  split: APP_NAMES.map((name) => [name]),
  'fraud-out': [APP_NAMES.filter((name) => name !== 'fraud'), ['fraud']],
} satisfies Record<string, Topology>;

/** Where the apps listen. */
export interface AppUrls {
  gatewayUrl: string;
  /** The private listener of the process that hosts each app. */
  privateUrls: Record<AppName, string>;
}

/** How to reach a running product and what it stands on. Plain data, so that it can cross processes. */
export interface Addresses extends AppUrls {
  identity: IdentityAccess;
  /** Reaches every module's schema. */
  databaseUrl: string;
  /** What all processes print, as JSON lines. */
  logFile: string;
  /** The PEM certificate of a private CA, where the addresses are HTTPS. */
  ca?: string;
}

export interface Layout {
  urls: AppUrls;
  identityPort: number;
  vaultPort: number;
}

export function perApp<Value>(valueOf: (app: AppName) => Value): Record<AppName, Value> {
  return Object.fromEntries(APP_NAMES.map((app) => [app, valueOf(app)])) as Record<AppName, Value>;
}

export async function freeLayout(topology: Topology, scheme = 'http'): Promise<Layout> {
  const [identityPort = 0, vaultPort = 0, ...appPorts] = await freePorts(topology.length + 3);
  const [gatewayUrl = '', ...processUrls] = appPorts.map((port) => `${scheme}://${LOOPBACK}:${port}`);
  const privateUrls = perApp((app) => processUrls[topology.findIndex((apps) => apps.includes(app))] ?? '');
  return { urls: { gatewayUrl, privateUrls }, identityPort, vaultPort };
}

export function identityAddresses({ urls, identityPort }: Layout): IdentityAddresses {
  return {
    port: identityPort,
    publicUrl: urls.gatewayUrl,
    backchannelUrl: urls.privateUrls.gateway + BACK_CHANNEL_PATH,
  };
}
