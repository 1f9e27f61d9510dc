import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BACK_CHANNEL_PATH, ownKey, SERVICE_NAMES, type ServiceName } from '@app/platform';
import type { FlatSettings } from '@app/security';
import { type EmbeddedComponents, useEmbeddedComponents } from '../embedded/components.client';
import type { IdentityAccess } from '../embedded/supervisor.protocol';
import { freePort, LOOPBACK } from '../host/port.probe';
import { AppProcess } from './app.process';

export type AppName = ServiceName | 'gateway';

/** The apps of each process. */
export type Topology = AppName[][];

export const TOPOLOGIES = {
  monolith: [['gateway', ...SERVICE_NAMES]],
  split: [['gateway'], ...SERVICE_NAMES.map((name) => [name])],
  'fraud-out': [['gateway', ...SERVICE_NAMES.filter((name) => name !== 'fraud')], ['fraud']],
} satisfies Record<string, Topology>;

/** How to reach a running product and what it stands on. Plain data, so that it can cross processes. */
export interface Addresses {
  gatewayUrl: string;
  /** The private listener of the process that hosts each app. */
  privateUrls: Record<AppName, string>;
  identity: IdentityAccess;
  /** Reaches every module's schema. */
  databaseUrl: string;
  /** What all processes print, as JSON lines. */
  logFile: string;
}

/** A throw-away product for tests and benchmarks: real processes on embedded components, and free ports. */
export class Sandbox {
  private readonly processes: AppProcess[] = [];

  private constructor(
    readonly dir: string,
    private readonly topology: Topology,
    private readonly components: EmbeddedComponents,
    readonly addresses: Addresses,
  ) {}

  /** Starts the components and chooses the ports. No app runs yet. */
  static async create(topology: Topology): Promise<Sandbox> {
    const dir = mkdtempSync(join(tmpdir(), 'wallet-sandbox-'));
    const ports = new Set<number>();
    while (ports.size < topology.length + 2) ports.add(await freePort());
    const [identityPort, ...appPorts] = [...ports] as [number, ...number[]];
    const [gatewayUrl = '', ...processUrls] = appPorts.map((port) => `http://${LOOPBACK}:${port}`);
    const privateUrls = Object.fromEntries(
      topology.flatMap((apps, index) => apps.map((app) => [app, processUrls[index]])),
    ) as Addresses['privateUrls'];

    const components = await useEmbeddedComponents({
      dataDir: join(dir, 'data'),
      database: true,
      identity: {
        port: identityPort,
        publicUrl: gatewayUrl,
        backchannelUrl: privateUrls.gateway + BACK_CHANNEL_PATH,
      },
    });
    const { identity, databaseUrl } = components as Required<EmbeddedComponents>;
    const logFile = join(dir, 'product.log');
    writeFileSync(logFile, '');
    return new Sandbox(dir, topology, components, {
      gatewayUrl,
      privateUrls,
      identity,
      databaseUrl,
      logFile,
    });
  }

  async runAll(settings: FlatSettings = {}): Promise<AppProcess[]> {
    return Promise.all(this.topology.map((apps) => this.run(apps, settings)));
  }

  /** Starts one process. With ports of its own in `settings`, it is a further replica. */
  async run(apps: AppName[], settings: FlatSettings = {}): Promise<AppProcess> {
    const child = new AppProcess(apps, {
      cwd: this.dir,
      env: { PATH: process.env.PATH, ...this.settingsOf(apps), ...settings },
      logFile: this.addresses.logFile,
    });
    this.processes.push(child);
    await child.ready;
    return child;
  }

  /** What a process of these apps needs to find the others. */
  settingsOf([first = 'gateway']: AppName[]): FlatSettings {
    const { gatewayUrl, privateUrls, identity, databaseUrl } = this.addresses;
    const settings: FlatSettings = {
      Gateway__Host: LOOPBACK,
      Gateway__Port: new URL(gatewayUrl).port,
      Private__Port: new URL(privateUrls[first]).port,
      Database__ConnectionString: databaseUrl,
      Keycloak__BaseUrl: identity.baseUrl,
      Dev__KeycloakAdminUser: identity.admin.username,
      Dev__KeycloakAdminPassword: identity.admin.password,
      Log__Format: 'json',
    };
    for (const name of SERVICE_NAMES) {
      settings[ownKey(name, 'Url')] = privateUrls[name];
      settings[ownKey(name, 'Port')] = new URL(privateUrls[name]).port;
    }
    return settings;
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map((child) => child.stop()));
    await this.components.release();
    rmSync(this.dir, { recursive: true, force: true });
  }
}
