import { writeFileSync } from 'node:fs';
import { isEnabled, ownKey, SERVICE_NAMES } from '@app/platform';
import type { FlatSettings } from '@app/security';
import { freePorts, LOOPBACK } from '../host/port.probe';
import { AppProcess } from './app.process';
import type { Addresses, AppName, Topology } from './product.layout';
import { bothWebAppsAt } from './web.defaults';

export interface Replica {
  process: AppProcess;
  /** Where it serves its routes: a gateway's public listener, or a service's own. */
  url: string;
  privateUrl: string;
}

/** The product's processes, on components that a subclass brings. */
export abstract class Deployment {
  private readonly processes: AppProcess[] = [];

  protected constructor(
    readonly dir: string,
    private readonly topology: Topology,
    readonly addresses: Addresses,
  ) {
    writeFileSync(addresses.logFile, '', { mode: 0o600 });
  }

  async runAll(settings: FlatSettings = {}): Promise<AppProcess[]> {
    const running = this.topology.filter((apps) => apps.some((app) => isEnabled(app, settings)));
    return Promise.all(running.map((apps) => this.run(apps, settings)));
  }

  /** Starts one process, at its usual address unless `settings` has other ports. */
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

  /** Starts a further process of one app, on free ports. */
  async replica(app: AppName, settings: FlatSettings = {}): Promise<Replica> {
    const [port = '', privatePort = ''] = (await freePorts(2)).map(String);
    const isGateway = app === 'gateway';
    const ports = isGateway
      ? { Gateway__Port: port, Private__Port: privatePort }
      : { [ownKey(app, 'Port')]: port };
    const urlAt = (at: string): string => `${new URL(this.addresses.gatewayUrl).protocol}//${LOOPBACK}:${at}`;
    const child = await this.run([app], { ...settings, ...ports });
    return { process: child, url: urlAt(port), privateUrl: urlAt(isGateway ? privatePort : port) };
  }

  /** What a process of these apps needs to find the others, and the components. */
  settingsOf([first = 'gateway']: AppName[]): FlatSettings {
    const { gatewayUrl, privateUrls, identity } = this.addresses;
    const settings: FlatSettings = {
      Gateway__Host: LOOPBACK,
      Gateway__Port: new URL(gatewayUrl).port,
      Private__Port: new URL(privateUrls[first]).port,
      Keycloak__BaseUrl: identity.baseUrl,
      Log__Format: 'json',
      ...bothWebAppsAt(gatewayUrl),
      ...this.componentSettings(first),
    };
    for (const name of SERVICE_NAMES) {
      settings[ownKey(name, 'Url')] = privateUrls[name];
      settings[ownKey(name, 'Port')] = new URL(privateUrls[name]).port;
    }
    return settings;
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map((child) => child.stop()));
    await this.stopComponents();
  }

  protected abstract componentSettings(app: AppName): FlatSettings;

  protected abstract stopComponents(): Promise<void>;
}
