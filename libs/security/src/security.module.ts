import { type DynamicModule, Module, type NestModule, type Provider } from '@nestjs/common';
import {
  APP_GUARD,
  ApplicationConfig,
  DiscoveryModule,
  DiscoveryService,
  HttpAdapterHost,
} from '@nestjs/core';
import { AuthenticationGuard } from './guards/authentication.guard';
import { RevocationList } from './revocation/revocation.list';
import { Security } from './security';
import type { AsyncSecurityOptions, SecurityOptions } from './security.options';
import { SecurityStarter } from './security.starter';
import { configFollowers, configModules } from './settings/config.feed';
import { SettingsStore } from './settings/settings.store';
import { CallerRecognizer } from './tokens/caller.recognizer';
import { KeycloakStrategy } from './tokens/keycloak.strategy';
import { LogoutTokenVerifier } from './tokens/logout-token.verifier';
import { RealmKeys } from './tokens/realm.keys';
import { RememberedTokens } from './tokens/remembered.tokens';
import { HandlersCheck } from './transports/handlers.check';
import { bindToGateway, KeycloakRolesInterceptor } from './transports/keycloak-roles.interceptor';

const OPTIONS = Symbol('security options');

/** Secures a whole Nest application: tokens, policies, the request context, and settings from Vault. */
@Module({})
export class SecurityModule implements NestModule {
  constructor(
    private readonly roles: KeycloakRolesInterceptor,
    private readonly http: HttpAdapterHost,
    private readonly application: ApplicationConfig,
    discovery: DiscoveryService,
  ) {
    // Here, since Nest reads a gateway's interceptors before it calls any hook.
    for (const { metatype } of discovery.getProviders()) bindToGateway(metatype);
  }

  /** Reads the environment, then `options`, then Vault, and stops with the application. */
  static forRoot(options: SecurityOptions = {}): Promise<DynamicModule> {
    return Promise.resolve(moduleWith(starting({ useFactory: () => options })));
  }

  /** The same, with options from a factory. It brings no `ConfigModule`, since the factory may need the application's. */
  static forRootAsync({ imports = [], ...factory }: AsyncSecurityOptions): DynamicModule {
    return moduleWith(starting(factory), imports);
  }

  /** For a process that runs several Nest applications on one `Security`, which it starts and closes itself. */
  static sharing(security: Security): DynamicModule {
    return moduleWith([{ provide: Security, useValue: security }]);
  }

  /** Nest calls this once it has an HTTP server, and before it registers any route. */
  configure(): void {
    this.roles.bind(this.http.httpAdapter, this.application);
  }
}

function starting(factory: Omit<AsyncSecurityOptions, 'imports'>): Provider[] {
  return [
    SecurityStarter,
    { provide: OPTIONS, ...factory },
    {
      provide: Security,
      inject: [SecurityStarter, OPTIONS],
      useFactory: (starter: SecurityStarter, options: SecurityOptions) => starter.start(options),
    },
    fromSecurity(Symbol('closes security'), (security) => ({
      onApplicationShutdown: () => security.close(),
    })),
  ];
}

function fromSecurity(provide: symbol | object, useFactory: (security: Security) => unknown): Provider {
  return { provide: provide as symbol, inject: [Security], useFactory };
}

function moduleWith(security: Provider[], ownImports?: DynamicModule['imports']): DynamicModule {
  return {
    module: SecurityModule,
    global: true,
    imports: [DiscoveryModule, ...(ownImports ?? configModules())],
    providers: [
      ...security,
      fromSecurity(SettingsStore, ({ settings }) => settings),
      fromSecurity(RealmKeys, ({ keys }) => keys),
      fromSecurity(RevocationList, ({ revocations }) => revocations),
      ...configFollowers(ownImports === undefined),
      RememberedTokens,
      CallerRecognizer,
      AuthenticationGuard,
      { provide: APP_GUARD, useExisting: AuthenticationGuard },
      KeycloakRolesInterceptor,
      KeycloakStrategy,
      LogoutTokenVerifier,
      HandlersCheck,
    ],
    exports: [
      Security,
      SettingsStore,
      RevocationList,
      LogoutTokenVerifier,
      AuthenticationGuard,
      CallerRecognizer,
    ],
  };
}
