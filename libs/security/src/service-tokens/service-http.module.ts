import type * as NestAxios from '@nestjs/axios';
import { type DynamicModule, Module } from '@nestjs/common';
import { isInstalled, onDemand } from '../on-demand';
import { Security } from '../security';
import { keycloakUrls } from '../settings/security.settings';
import { attachServiceTokens } from './service-token.interceptor';
import { type ClientSource, ServiceTokenProvider } from './service-token.provider';

const PACKAGE = '@nestjs/axios';
const TIMEOUT_MS = 5_000;

export interface ServiceHttpOptions {
  /** The services that are sent the token, such as `https://wallet:7004`. Keycloak's admin API always is. */
  origins: string[];
  /** Who to call as. By default `Keycloak__ClientId` and `Keycloak__ClientSecret`. */
  client?: ClientSource;
}

/** Provides an `HttpService` of its own, whose calls to other services carry a cached service token. */
@Module({})
export class ServiceHttpModule {
  static register({ origins, client }: ServiceHttpOptions): DynamicModule {
    if (!isInstalled(PACKAGE)) throw new Error(`ServiceHttpModule needs ${PACKAGE}: install it`);
    const { HttpModule, HttpService } = onDemand(PACKAGE) as typeof NestAxios;
    const attach = (http: NestAxios.HttpService, security: Security): ServiceTokenProvider => {
      const { settings } = security;
      const tokens = new ServiceTokenProvider(security, client ?? (() => settings.current.Keycloak));
      attachServiceTokens(http.axiosRef, tokens, [...origins, keycloakUrls(settings.current.Keycloak).admin]);
      return tokens;
    };
    return {
      module: ServiceHttpModule,
      // Only `register` makes a private axios instance; a bare HttpModule is the global one.
      imports: [HttpModule.register({ timeout: TIMEOUT_MS })],
      providers: [{ provide: ServiceTokenProvider, inject: [HttpService, Security], useFactory: attach }],
      exports: [HttpModule, ServiceTokenProvider],
    };
  }
}
