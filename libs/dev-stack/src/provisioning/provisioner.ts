import { needsClient, SERVICE_NAMES, vaultNameOf } from '@app/platform';
import { randomSecret } from '../host/private.files';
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
  /** What each app will show to its AppRole. One that has none is left out. */
  secretIds: Record<AppName, string>;
  /** For the events module, unless Vault has one. By default a random one. */
  encryptionKey?: string;
}

/** Puts into Vault all that the services need, and lets each in. Repeatable, also while they run. */
export async function provision(target: ProvisionTarget): Promise<void> {
  const { keycloak, vault, databaseUrl, redisUrl, secretIds, encryptionKey = randomSecret() } = target;
  await prepareVault(vault);
  await vault.setSecrets('shared', { Redis__Url: redisUrl });
  for (const name of SERVICE_NAMES.filter((each) => secretIds[each])) {
    const path = vaultNameOf(name);
    const known = await vault.secrets(path);
    await vault.setSecrets(path, {
      Database__ConnectionString: await ensureRole(databaseUrl, name, known.Database__ConnectionString),
      ...(name === 'events' && { EncryptionKey: known.EncryptionKey ?? encryptionKey }),
      ...(needsClient(name, [name]) && {
        Keycloak__ClientSecret: await keycloak.ensureClient(`${name}-client`),
      }),
    });
  }
  for (const app of APP_NAMES)
    if (secretIds[app]) await ensureAppRole(vault, vaultNameOf(app), secretIds[app]);
}
