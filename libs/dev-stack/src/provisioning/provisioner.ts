import { needsClient, SERVICE_NAMES, vaultNameOf } from '@app/platform';
import type { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { APP_NAMES, type AppName } from '../launch/product.layout';
import type { VaultAdmin } from '../vault/vault.admin';
import { ensureRole } from './database.roles';
import { ensureAppRole, prepareVault } from './vault.roles';

export interface ProvisionTarget {
  keycloak: KeycloakAdmin;
  vault: VaultAdmin;
  /** A login that may create roles and schemas. */
  databaseUrl: string;
  redisUrl: string;
  /** What each app will show to its AppRole. */
  secretIds: Record<AppName, string>;
}

/** Puts into Vault all that the five services need, and lets each in. Repeatable, also while they run. */
export async function provision(target: ProvisionTarget): Promise<void> {
  const { keycloak, vault, databaseUrl, redisUrl, secretIds } = target;
  await prepareVault(vault);
  await vault.setSecrets('shared', { Redis__Url: redisUrl });
  for (const name of SERVICE_NAMES) {
    const path = vaultNameOf(name);
    const known = (await vault.secrets(path)).Database__ConnectionString;
    await vault.setSecrets(path, {
      Database__ConnectionString: await ensureRole(databaseUrl, name, known),
      ...(needsClient(name, [name]) && {
        Keycloak__ClientSecret: await keycloak.clientSecret(`${name}-client`),
      }),
    });
  }
  for (const app of APP_NAMES) await ensureAppRole(vault, vaultNameOf(app), secretIds[app]);
}
