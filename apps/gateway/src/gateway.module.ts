import { fastifyStatic } from '@fastify/static';
import { type DynamicModule, Logger, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import type { OpenAPIObject } from '@nestjs/swagger';
import { ThrottlerModule } from '@nestjs/throttler';
import {
  buildOpenApi,
  createHttpApplication,
  type GatewayDefinition,
  HealthModule,
  Host,
  isEssential,
  listen,
  type LocalServices,
  type ServiceName,
  type Teardown,
} from '@app/platform';
import { Security } from '@app/security';
import { AnyVersionAuthController, AuthController } from './auth/auth.controller';
import { SessionService } from './auth/session.service';
import { DocsController, LOCAL_DOCUMENTS } from './docs/docs.controller';
import { serveSwaggerUi } from './docs/swagger.ui';
import { gatewaySettings, type GatewaySettings, unsafeGatewayReasons } from './gateway.settings';
import { SERVICE_CHECKS, serviceChecks, ServiceHealthController } from './health/service-health.controller';
import { ClientIdentifier } from './limits/client.identifier';
import { RateLimitGuard, rateLimitOptions } from './limits/rate-limit.guard';
import { sharesOf } from './limits/share.rules';
import { setResponseHeaders } from './response.headers';
import { PlainPathGuard } from './routing/plain-path.guard';
import { FORWARDED_ROUTE, LOCAL_SERVICES, RequestForwarder } from './routing/request.forwarder';
import { labelRoutes } from './routing/route.labeller';
import { UpstreamAgent } from './routing/upstream.agent';
import { BrowserSessions } from './web/browser.sessions';
import { HomeController } from './web/home.controller';
import { IdentityClient } from './web/identity.client';
import { FILE_OPTIONS, PageFiles, sendFileProblem } from './web/page.files';
import { SessionCache } from './web/session.cache';
import { SessionRenewer } from './web/session.renewer';
import { SessionStore } from './web/session.store';
import { SignInFlow } from './web/sign-in.flow';
import { webPathOf } from './web/web.paths';
import { WebRouter } from './web/web.router';
import { missingWebSettings } from './web/web.settings';

@Module({
  imports: [ThrottlerModule.forRootAsync({ inject: [Security], useFactory: rateLimitOptions })],
  controllers: [
    AuthController,
    AnyVersionAuthController,
    DocsController,
    HomeController,
    ServiceHealthController,
  ],
  providers: [
    SessionService,
    RequestForwarder,
    ClientIdentifier,
    RateLimitGuard,
    PlainPathGuard,
    WebRouter,
    PageFiles,
    SignInFlow,
    BrowserSessions,
    SessionRenewer,
    SessionStore,
    SessionCache,
    IdentityClient,
    { provide: APP_GUARD, useExisting: RateLimitGuard },
    { provide: APP_GUARD, useExisting: PlainPathGuard },
  ],
})
class GatewayModule {}

async function start(host: Host, local: LocalServices, teardown: Teardown): Promise<void> {
  const { Gateway, Cors, Http, Keycloak, RateLimit, Web } = host.settings
    .current as typeof host.settings.current & GatewaySettings;
  const { isProduction } = host.settings;
  if (Web.Apps.length === 0) Logger.log('The console and the app are off until Web__Apps lists them');
  const agent = new UpstreamAgent(Gateway.TimeoutSeconds * 1000);
  const checks = serviceChecks(host, agent);
  const needed = Object.entries(checks).filter(([name]) => isEssential(name as ServiceName));
  let ownDocument: OpenAPIObject | undefined;
  const localDocuments = (): OpenAPIObject[] => [
    (ownDocument ??= buildOpenApi(app, () => true)),
    local.openApi(),
  ];
  const gateway: DynamicModule = {
    module: GatewayModule,
    providers: [
      { provide: Host, useValue: host },
      { provide: UpstreamAgent, useValue: agent },
      { provide: LOCAL_SERVICES, useValue: local },
      { provide: LOCAL_DOCUMENTS, useValue: localDocuments },
      { provide: SERVICE_CHECKS, useValue: checks },
    ],
  };
  const app = await createHttpApplication(host, {
    imports: [
      gateway,
      HealthModule.register(() => ({
        signingKeys: () => host.security.keys.isReady(),
        ...Object.fromEntries(needed),
      })),
    ],
    trustedProxies: Gateway.TrustedProxies,
    streamedRoute: FORWARDED_ROUTE,
    sharesOf: (request) => sharesOf(clients.clientOf(request), RateLimit.General, Http.MaxInFlight),
  });
  const clients: ClientIdentifier = app.get(ClientIdentifier);

  setResponseHeaders(app, Cors, isProduction);
  serveSwaggerUi(app, Keycloak.LoginClientId);
  labelRoutes(app, Keycloak.Realm);
  const forwarder = app.get(RequestForwarder);
  const fastify = app.getHttpAdapter().getInstance();
  const pages = app.get(WebRouter);
  void fastify.register(fastifyStatic, FILE_OPTIONS);
  fastify.all(FORWARDED_ROUTE, { errorHandler: sendFileProblem }, (request, reply) => {
    const web = webPathOf(request.url);
    void (web ? pages.serve(web, request, reply) : forwarder.serve(request, reply));
  });

  // Development has logins with a published password, so it stays off the network unless told otherwise.
  const address = Gateway.Host ?? (isProduction ? '0.0.0.0' : 'localhost');
  await listen(app, { host: address, port: Gateway.Port, setting: 'Gateway__Port' }, teardown);
}

export const gatewayApp: GatewayDefinition = {
  name: 'gateway',
  settings: gatewaySettings,
  check: missingWebSettings,
  checkProduction: unsafeGatewayReasons,
  start,
};
