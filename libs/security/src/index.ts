export { CurrentUser } from './context/current-user.decorator';
export { KeycloakRolesInterceptor } from './context/keycloak-roles.interceptor';
export { currentContext, HttpContext, type RequestContext, runInContext } from './context/request.context';
export { messageOf } from './error.message';
export { AllowAnonymous, Authorize, POLICIES_EXTENSION } from './policies/authorize.decorator';
export { definePolicy, type OwnPolicy, type PolicyRequirements } from './policies/own.policy';
export {
  AdminGuard,
  CustomerGuard,
  OfficerGuard,
  ServiceToServiceGuard,
  SupportGuard,
} from './policies/policy.guards';
export { hasRoleFor, Policy } from './policies/policy.table';
export { LogoutTokenVerifier } from './revocation/logout-token.verifier';
export { RevocationList } from './revocation/revocation.list';
export { Security } from './security';
export { SecurityError } from './security.errors';
export { SecurityModule } from './security.module';
export type { AsyncSecurityOptions, SecurityOptions } from './security.options';
export { ServiceHttpModule } from './service-tokens/service-http.module';
export { ServiceTokenProvider } from './service-tokens/service-token.provider';
export { readEnvironment } from './settings/environment.reader';
export { isHttps, isProduction } from './settings/production.rules';
export { clientSettings, keycloakUrls, securitySettings } from './settings/security.settings';
export { settingNames } from './settings/setting.names';
export { type FlatSettings, isOn, setting } from './settings/setting.types';
export { SettingsError } from './settings/settings.error';
export { SettingsStore } from './settings/settings.store';
export type { Caller } from './tokens/caller.mapper';
export { CallerRecognizer } from './tokens/caller.recognizer';
