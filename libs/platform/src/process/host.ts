import type { Provider } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import type { Security, SettingsStore } from '@app/security';
import { type AuditTables, AuditTrail } from '../audit/audit.trail';
import { Database } from '../database/database';
import type { ListenAddress } from '../http/listener';
import type { ReadinessChecks } from '../monitoring/health.module';
import { ModuleNeeds } from '../monitoring/module.needs';
import { Outbox } from '../outbox/outbox';
import { Sealer } from '../seals/sealer';
import { isEssential, sectionOf, type ServiceName, SERVICES } from '../service.table';
import type { ProcessSettings } from './process.settings';
import { sealerOf } from './sealer.opener';

/** What a process offers the apps that it hosts, and what it knows of those that it does not. */
export class Host {
  /** The private listener, once it listens. */
  listener?: Pick<FastifyInstance, 'inject'>;
  private readonly needs = new Map<ServiceName, ModuleNeeds>();

  constructor(
    readonly settings: SettingsStore<ProcessSettings>,
    readonly security: Security,
    private readonly databases: ReadonlyMap<ServiceName, Database>,
    readonly hasGateway: boolean,
    /** The modules that this installation runs, here or elsewhere. */
    readonly enabled: readonly ServiceName[],
  ) {
    for (const [name, database] of databases) {
      const needs = new ModuleNeeds(name);
      needs.add('Database', () => database.whyNotReady());
      this.needs.set(name, needs);
    }
  }

  hosts(name: ServiceName): boolean {
    return this.databases.has(name);
  }

  get remoteServices(): ServiceName[] {
    return this.enabled.filter((name) => !this.hosts(name));
  }

  urlOf(name: ServiceName): string {
    const { Url, Port = SERVICES[name].port } = this.settings.current[sectionOf(name)];
    return Url ?? `http://127.0.0.1:${Port}`;
  }

  /** Who a module is when it calls another service, as of the latest reload. */
  clientOf(name: ServiceName): { ClientId: string; ClientSecret?: string } {
    const ofProcess = this.settings.current.Keycloak;
    const module = this.settings.current[sectionOf(name)];
    // What a plugin's module may do goes by its client's name.
    const chosen = SERVICES[name].plugin ? undefined : (module.Keycloak.ClientId ?? ofProcess.ClientId);
    return {
      ClientId: chosen ?? `${name}-client`,
      ClientSecret: module.Keycloak.ClientSecret ?? ofProcess.ClientSecret,
    };
  }

  /** A module's own `Database`, `Sealer`, `AuditTrail` and `ModuleNeeds`. */
  storageOf(name: ServiceName): Provider[] {
    return [
      { provide: Database, useValue: this.databases.get(name) },
      { provide: Sealer, useValue: sealerOf(name, this.settings) },
      AuditTrail,
      this.needsOf(name),
    ];
  }

  auditOf(name: ServiceName): AuditTrail {
    return new AuditTrail(this.databases.get(name) as Database<AuditTables>, sealerOf(name, this.settings));
  }

  outboxOf(name: ServiceName): Outbox {
    return new Outbox(this.databases.get(name) as Database, this.enabled.includes('events'));
  }

  needsOf(name: ServiceName): Provider {
    return { provide: ModuleNeeds, useValue: this.needs.get(name) };
  }

  /** A module that runs alone listens on its own port; any other process on the common private one. */
  get privateAddress(): ListenAddress {
    const { Host: host, Port: port } = this.settings.current.Private;
    const [only, ...others] = this.databases.keys();
    if (!only || others.length > 0 || this.hasGateway) return { host, port, setting: 'Private__Port' };
    const [section, usual] = [sectionOf(only), SERVICES[only].port];
    return { host, port: this.settings.current[section].Port ?? usual, setting: `${section}__Port` };
  }

  /** Redis, Vault and Keycloak are not checked: a process that has its signing keys and tokens goes on without them. */
  get readinessChecks(): ReadinessChecks {
    const hosted = [...this.needs.keys()];
    const isAlone = hosted.length === 1 && !this.hasGateway;
    return this.checksOf(hosted.filter((name) => isAlone || isEssential(name)));
  }

  async isReady(name: ServiceName): Promise<boolean> {
    return (await Promise.all(Object.values(this.checksOf([name])).map((isUp) => isUp()))).every(Boolean);
  }

  private checksOf(names: ServiceName[]): ReadinessChecks {
    const checks: ReadinessChecks = { signingKeys: () => this.security.keys.isReady() };
    for (const name of names) Object.assign(checks, this.needs.get(name)?.checks);
    return checks;
  }
}
