import { needsClient, ownKey, type ServiceName, vaultNameOf } from '@app/platform';
import type { FlatSettings } from '@app/security';
import { type DatabaseRoles, roleOf } from './database/database.roles';
import type { RealmAdmin } from './keycloak/realm.admin';
import type { Plan } from './plan';
import { newSecret } from './secret.generator';
import type { VaultAdmin } from './vault/vault.admin';
import { SHARED } from './vault/vault.roles';

const CONNECTION = 'Database__ConnectionString';

/** What each module reads from Vault, and the database role that goes with it. */
export class ModuleSecrets {
  constructor(
    private readonly vault: VaultAdmin,
    private readonly plan: Plan,
  ) {}

  /** As the module reads it: from its own path, or else from the shared one. */
  async valueOf(name: ServiceName, key: string): Promise<string | undefined> {
    const [own, shared] = [await this.vault.secrets(vaultNameOf(name)), await this.vault.secrets(SHARED)];
    return own[key] ?? own[ownKey(name, key)] ?? shared[ownKey(name, key)] ?? shared[key];
  }

  async set(path: string, values: FlatSettings): Promise<void> {
    const known = await this.vault.secrets(path);
    const keys = Object.keys(values).filter((key) => known[key] !== values[key]);
    if (keys.length > 0)
      await this.plan.change('Vault', `set ${keys.join(', ')} in wallet/${path}`, () =>
        this.vault.setSecrets(path, values),
      );
  }

  /** Keycloak makes the secret, and Vault follows it, unless the operator has named another client. */
  async ensureClientSecret(name: ServiceName, keycloak: RealmAdmin): Promise<void> {
    const clientId = `${name}-client`;
    if (
      !needsClient(name, [name]) ||
      ((await this.valueOf(name, 'Keycloak__ClientId')) ?? clientId) !== clientId
    )
      return;
    const isComing = this.plan.isDryRun && !(await keycloak.client(clientId));
    const secret = isComing ? newSecret() : await keycloak.clientSecret(clientId);
    if ((await this.valueOf(name, 'Keycloak__ClientSecret')) !== secret)
      await this.set(vaultNameOf(name), { Keycloak__ClientSecret: secret });
  }

  /**
   * A connection string that Vault has is left alone, and so is its role, unless the servers are disposable. A new
   * one goes to Vault first: a run that is cut short then finds the password for the role that it still must make.
   */
  async ensureDatabaseLogin(
    name: ServiceName,
    database: DatabaseRoles,
    isDisposable: boolean,
  ): Promise<void> {
    const role = roleOf(name);
    const known = await this.valueOf(name, CONNECTION);
    const knownUrl = URL.parse(known ?? '');
    const password = knownUrl?.username === role ? decodeURIComponent(knownUrl.password) : newSecret();
    const url = database.urlOf(name, password);
    const { hasRole, schemaOwner } = await database.find(name);

    if (!isDisposable) {
      if (known && (known !== url || hasRole)) return;
      if (hasRole || schemaOwner)
        throw new Error(
          `PostgreSQL already has the ${hasRole ? `role ${role}` : `schema ${name}`}, which may be in use, and Vault has no login for it. ` +
            `Put its ${CONNECTION} into wallet/${vaultNameOf(name)}.`,
        );
    }
    await this.set(vaultNameOf(name), { [CONNECTION]: url });
    if (hasRole && schemaOwner && knownUrl?.username === role) return;
    await this.plan.change('PostgreSQL', `set up the role ${role}, which owns the schema ${name}`, () =>
      database.ensure(name, password),
    );
  }
}
