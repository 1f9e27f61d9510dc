export {
  type EmbeddedComponents,
  type EmbeddedOptions,
  useEmbeddedComponents,
} from './embedded/components.client';
export { pollUntil } from './host/condition.poller';
export { packageRoot } from './host/package.paths';
export { freePort } from './host/port.probe';
export { KeycloakAdmin } from './keycloak/keycloak.admin';
export { type KeycloakOptions, type RunningKeycloak, startKeycloak } from './keycloak/keycloak.launcher';
export { type RunningPostgres, startPostgres } from './postgres/postgres.launcher';
export { AppProcess } from './launch/app.process';
export { runDemo } from './launch/demo.runner';
export { runMonolith, runSplit } from './launch/dev.launcher';
export { devSettingsSchema } from './launch/dev.settings';
export { DevelopmentDefaults, serveWithDefaults } from './launch/development.defaults';
export { type Addresses, type AppName, Sandbox, TOPOLOGIES } from './launch/sandbox';
