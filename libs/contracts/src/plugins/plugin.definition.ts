import { HttpService } from '@nestjs/axios';
import type { Provider, Type } from '@nestjs/common';
import type { z } from 'zod';
import {
  AuditTrail,
  Database,
  type Host,
  type Permission,
  PluginModule,
  prefixesOf,
  sectionOf,
  type ServiceName,
} from '@app/platform';
import { ServiceTokenProvider } from '@app/security';
import { defineModule } from '../module.definition';
import { InternalApi } from './internal.api';
import { CLIENTS } from './plugin.clients';
import { Store, storeOf } from './plugin.store';
import { routeFaults } from './route.rules';

/** Every module's section has these already. */
const TAKEN_SETTINGS = ['url', 'port', 'database', 'keycloak', 'seals'];

export interface PluginModuleDefinition {
  /** Also its schema. `idcheck` has the settings `Idcheck__...` and the client `idcheck-client`. */
  name: string;
  /** Where it listens when it runs alone. */
  port: number;
  /** What the gateway sends to it, below `/api/v1/`. `admin/<name>` is always its own. */
  prefixes: readonly string[];
  may?: readonly Permission[];
  settings?: z.ZodRawShape;
  /** SQL by name, applied once each in the order of the names. */
  migrations?: Record<string, string>;
  controllers?: Type[];
  providers?: Provider[];
}

/** A module's own settings. */
export abstract class ModuleSettings<Shape extends z.ZodRawShape> {
  /** As of the latest reload. */
  abstract readonly current: z.output<z.ZodObject<Shape>>;
}

/** A module like the built-in ones, which also says where it is and what it may ask of them. */
export function definePluginModule(definition: PluginModuleDefinition): PluginModule {
  const { port, prefixes, may = [], settings = {}, migrations = {}, controllers, providers } = definition;
  const name = definition.name as ServiceName;
  const place = { name, port, prefixes, may };
  const app = defineModule({
    name,
    migrations,
    auditArea: name,
    controllers,
    providers,
    providersFor: (host) => [...ownProviders(name, host), ...may.map((each) => clientProvider(each, host))],
  });
  // Only on demand, since the name may be wrong, and the loader is to say so.
  Object.defineProperty(app, 'settings', { enumerable: true, get: () => ({ [sectionOf(name)]: settings }) });
  return new PluginModule(place, app, () => faultsOf(definition, prefixesOf(place)));
}

function ownProviders(name: ServiceName, host: Host): Provider[] {
  const settings = {
    get current(): object {
      return host.settings.current[sectionOf(name)];
    },
  };
  return [
    { provide: Store, inject: [Database, AuditTrail], useFactory: storeOf },
    { provide: ModuleSettings, useValue: settings },
  ];
}

function clientProvider(permission: Permission, host: Host): Provider {
  const Client = CLIENTS[permission];
  return {
    provide: Client,
    inject: [HttpService, ServiceTokenProvider],
    useFactory: (http: HttpService, tokens: ServiceTokenProvider) =>
      new Client(new InternalApi(host, http, tokens)),
  };
}

function faultsOf(
  { may = [], settings = {}, controllers = [], providers = [] }: PluginModuleDefinition,
  prefixes: readonly string[],
): string[] {
  const injected = [...controllers, ...providers].flatMap(
    (each) => (Reflect.getMetadata('design:paramtypes', each) ?? []) as unknown[],
  );
  return [
    ...controllers.flatMap((controller) => routeFaults(controller, prefixes)),
    ...Object.keys(settings)
      .filter((key) => TAKEN_SETTINGS.includes(key.toLowerCase()))
      .map((key) => `has the setting ${key}, which every module has already`),
    ...Object.entries(CLIENTS)
      .filter(([permission, Client]) => injected.includes(Client) && !may.includes(permission as Permission))
      .map(([permission, Client]) => `uses ${Client.name}, which needs ${permission} in may`),
  ];
}
