export {
  type EmbeddedComponents,
  type EmbeddedOptions,
  useEmbeddedComponents,
} from './embedded/components.client';
export { pollUntil } from './host/condition.poller';
export { installOnce } from './host/directory.installer';
export { packageRoot, userCacheDir } from './host/package.paths';
export { freePort, freePorts } from './host/port.probe';
export { KeycloakAdmin } from './keycloak/keycloak.admin';
export { type KeycloakOptions, type RunningKeycloak, startKeycloak } from './keycloak/keycloak.launcher';
export { type RunningPostgres, startPostgres } from './postgres/postgres.launcher';
export { ApiClient } from './launch/api.client';
export { AppProcess } from './launch/app.process';
export { runDemo } from './launch/demo.runner';
export { runMonolith, runSplit } from './launch/dev.launcher';
export { devSettingsSchema } from './launch/dev.settings';
export { DevelopmentDefaults, serveWithDefaults } from './launch/development.defaults';
export type { Replica } from './launch/deployment';
export { type Addresses, APP_NAMES, type AppName, TOPOLOGIES } from './launch/product.layout';
export { Sandbox } from './launch/sandbox';
export { runProvision, runSeed } from './provisioning/compose.commands';
export { startRedis } from './redis/redis.launcher';
export { Stack } from './stack/stack';
export { runStack } from './stack/stack.launcher';
export { VaultAdmin } from './vault/vault.admin';
export { startVault } from './vault/vault.launcher';
