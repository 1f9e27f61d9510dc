import { type DynamicModule, Module, type NestModule } from '@nestjs/common';
import { APP_GUARD, ApplicationConfig, DiscoveryModule, HttpAdapterHost } from '@nestjs/core';
import { z } from 'zod';
import { KeycloakRolesInterceptor } from './context/keycloak-roles.interceptor';
import { UndeclaredRoutesCheck } from './policies/undeclared-routes.check';
import { LogoutTokenVerifier } from './revocation/logout-token.verifier';
import { RevocationList } from './revocation/revocation.list';
import { Security } from './security';
import { securitySettings } from './settings/security.settings';
import { SettingsModule } from './settings/settings.module';
import { SettingsStore } from './settings/settings.store';
import { AuthenticationGuard } from './tokens/authentication.guard';
import { KeycloakStrategy } from './tokens/keycloak.strategy';
import { RealmKeys } from './tokens/realm.keys';

/** Secures a whole Nest application: tokens, policies, the request context, and settings from Vault. */
@Module({})
export class SecurityModule implements NestModule {
  constructor(
    private readonly roles: KeycloakRolesInterceptor,
    private readonly http: HttpAdapterHost,
    private readonly application: ApplicationConfig,
  ) {}

  /** Reads the environment, then Vault's `wallet/shared` and `wallet/<service>`, and stops with the application. */
  static async forRoot({ service }: { service: string }): Promise<DynamicModule> {
    const schema = z.looseObject(securitySettings);
    const security = await Security.start(
      await SettingsStore.load({ schema, services: [{ name: service }] }),
    );
    const module = SecurityModule.sharing(security);
    const closer = { onApplicationShutdown: () => security.close() };
    module.providers?.push({ provide: Symbol('closes security'), useValue: closer });
    return module;
  }

  /** For a process that runs several Nest applications on one `Security`, which it starts and closes itself. */
  static sharing(security: Security): DynamicModule {
    return {
      module: SecurityModule,
      global: true,
      imports: [DiscoveryModule, SettingsModule.forRoot(security.settings)],
      providers: [
        { provide: Security, useValue: security },
        { provide: RealmKeys, useValue: security.keys },
        { provide: RevocationList, useValue: security.revocations },
        { provide: APP_GUARD, useClass: AuthenticationGuard },
        KeycloakRolesInterceptor,
        KeycloakStrategy,
        LogoutTokenVerifier,
        UndeclaredRoutesCheck,
      ],
      exports: [Security, RevocationList, LogoutTokenVerifier],
    };
  }

  /** Nest calls this once it has an HTTP server, and before it registers any route. */
  configure(): void {
    this.roles.bind(this.http.httpAdapter, this.application);
  }
}
