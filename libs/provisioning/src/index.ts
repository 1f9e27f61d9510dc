export { DatabaseRoles } from './database/database.roles';
export type { AdminLogin } from './keycloak/admin.session';
export { RealmAdmin } from './keycloak/realm.admin';
export { shippedClient, shippedScope } from './keycloak/realm.file';
export { Plan } from './plan';
export { type ProvisionOptions, runProvision } from './provision.command';
export { provision, type ProvisionTarget } from './provisioner';
export { type VaultAccess, VaultAdmin } from './vault/vault.admin';
export { callbackOf, WEB_APPS, type WebApp, type WebOrigins } from './web.apps';
