import { type DynamicModule, Logger, Module } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { isProduction, readEnvironment, Security } from '@app/security';
import { listen } from '../http/listener';
import { HealthModule } from '../monitoring/health.module';
import { configureLog, log, nestLogger } from '../monitoring/logger';
import { startMetrics } from '../monitoring/process.metrics';
import { buildOpenApi } from '../openapi/openapi.builder';
import { needsClient } from '../service.table';
import type { Teardown } from '../teardown';
import type { AppDefinition, LocalServices, ServiceDefinition } from './app.definition';
import { migrateServices, openDatabase, warnOfConnectionShortage } from './databases.opener';
import { Host } from './host';
import { createHttpApplication } from './http.application';
import { OPEN_API, OperationsController } from './operations.controller';
import { type LoadOptions, loadSettings } from './settings.loader';
import { openTraces } from './traces.opener';

@Module({})
class OperationsModule {}

/** Starts any set of apps as one process: settings, migrations, the private listener, then the gateway's. */
export async function startProcess(
  wanted: readonly AppDefinition[],
  teardown: Teardown,
  options: LoadOptions = {},
): Promise<Host> {
  const label = (wanted.length === 1 && wanted[0]?.name) || 'monolith';
  const given = readEnvironment(process.env, '.env', ['Log__Format']);
  const usualFormat = isProduction(given) || given.Log__Format?.toLowerCase() === 'json' ? 'json' : 'text';
  configureLog(label, { Level: 'info', Format: usualFormat });
  Logger.overrideLogger(nestLogger);

  await openTraces(label, teardown);
  const { settings, apps, enabled } = await loadSettings(wanted, options);
  const { Level, Format = usualFormat } = settings.current.Log;
  configureLog(label, { Level, Format });

  if (!settings.current.Redis.Url) log().info('Embedded: the memory store, since Redis__Url is not set');
  if (!enabled.includes('events') && apps.some(({ name }) => name === 'gateway'))
    log().info('Events and webhooks are off until Events__Enabled is true');
  if (settings.isProduction && !settings.current.Keycloak.StaffSecondFactor)
    log().warn('Keycloak__StaffSecondFactor is false, so a password alone gives staff their powers');
  for (const app of settings.isProduction ? apps : [])
    app.warnInProduction?.(settings.current).forEach((warning) => log().warn(warning));

  const security = await Security.start(settings);
  teardown.add(() => security.close());

  const services = apps.filter((app) => app.name !== 'gateway');
  const gateway = apps.find((app) => app.name === 'gateway');
  await migrateServices(services, settings, (name, applied) => {
    if (applied.length > 0) log().info(`Migrated ${name}: ${applied.join(', ')}`);
  });
  const databases = new Map(services.map((each) => [each.name, openDatabase(each, settings, teardown)]));
  await warnOfConnectionShortage([...databases.values()]);
  const host = new Host(settings, security, databases, gateway !== undefined, enabled);
  const hosted = services.map(({ name }) => name);
  const callers = hosted.filter((name) => needsClient(name, hosted));
  startMetrics(
    security,
    callers.map((name) => host.clientOf(name).ClientId),
  );

  const local = await startServices(host, services, teardown);
  await gateway?.start(host, local, teardown);
  log().info(`Started ${apps.map((app) => app.name).join(', ')}; private port ${host.privateAddress.port}`);
  return host;
}

async function startServices(
  host: Host,
  services: ServiceDefinition[],
  teardown: Teardown,
): Promise<LocalServices> {
  let document: OpenAPIObject | undefined;
  const openApi = (): OpenAPIObject => (document ??= buildOpenApi(app, (path) => path.startsWith('/api/')));
  const operations: DynamicModule = {
    module: OperationsModule,
    controllers: [OperationsController],
    providers: [
      { provide: Host, useValue: host },
      { provide: OPEN_API, useValue: openApi },
    ],
  };
  const app = await createHttpApplication(host, {
    imports: [
      ...services.map(({ module }) => module(host)),
      HealthModule.register(() => host.readinessChecks),
      operations,
    ],
    trustedProxies: host.settings.current.Private.TrustedProxies,
    isPrivate: true,
  });
  await listen(app, host.privateAddress, teardown);
  const fastify = app.getHttpAdapter().getInstance();
  host.listener = fastify;
  return { handle: (request, response) => fastify.routing(request, response), openApi };
}
