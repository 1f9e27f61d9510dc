export type { Caller } from './caller.mapper';
export { currentContext, HttpContext, type RequestContext, runInContext } from './context/request.context';
export { messageOf } from './error.message';
export { AllowAnonymous, Authorize, POLICIES_EXTENSION } from './guards/authorize.decorator';
export {
  AdminGuard,
  CustomerGuard,
  OfficerGuard,
  ServiceToServiceGuard,
  SupportGuard,
} from './guards/policy.guards';
export { definePolicy, type OwnPolicy, type PolicyRequirements } from './policies/own.policy';
export { hasRoleFor, Policy } from './policies/policy.table';
export { accessOf } from './policies/route.access';
export { RedisConnection } from './redis.connection';
export { RevocationList } from './revocation/revocation.list';
export { seal, unseal } from './sealed.text';
export { Security } from './security';
export { AccessDenied, SecurityError } from './security.errors';
export { SecurityModule } from './security.module';
export type { AsyncSecurityOptions, SecurityOptions } from './security.options';
export { ServiceHttpModule } from './service-tokens/service-http.module';
export { ServiceTokenProvider } from './service-tokens/service-token.provider';
export { otherVariablesInEnvFile, readEnvironment } from './settings/environment.reader';
export { isHttps, isProduction } from './settings/production.rules';
export {
  clientSettings,
  keycloakUrls,
  securitySettings,
  USUAL_SERVICE_CLIENTS,
} from './settings/security.settings';
export { settingNames } from './settings/setting.names';
export { type FlatSettings, isOn, setting } from './settings/setting.types';
export { SettingsError } from './settings/settings.error';
export { SettingsStore } from './settings/settings.store';
export { CallerRecognizer } from './tokens/caller.recognizer';
export { LogoutTokenVerifier } from './tokens/logout-token.verifier';
export { CurrentUser } from './transports/current-user.decorator';
export { KeycloakRolesInterceptor } from './transports/keycloak-roles.interceptor';

export { decoderFor, decodeText } from './text.decoder';
