import { DAY_MS, ownKey, type ServiceName, vaultNameOf } from '@app/platform';
import type { FlatSettings } from '@app/security';
import { type DatabaseRoles, roleOf } from './database/database.roles';
import type { RealmAdmin } from './keycloak/realm.admin';
import type { Plan } from './plan';
import { newSecret } from './secret.generator';
import type { VaultAdmin } from './vault/vault.admin';
import { SHARED } from './vault/vault.roles';
import type { WebApp } from './web.apps';

const CONNECTION = 'Database__ConnectionString';

const OLD_ROWS_WITHIN_MS = 3 * DAY_MS;

export interface SealWishes {
  rotates?: boolean;
  sealsOldRows?: boolean;
}

/** A client, and the settings that hold its id and its secret. */
type ClientKeys = Pick<WebApp, 'clientId' | 'clientIdKey' | 'secretKey'>;

/** What each module reads from Vault, and the database role that goes with it. */
export class ModuleSecrets {
  constructor(
    private readonly vault: VaultAdmin,
    private readonly plan: Plan,
  ) {}

  /** As the module reads it: from its own path, or else from the shared one. */
  async valueOf(name: ServiceName | 'gateway', key: string): Promise<string | undefined> {
    const [own, shared] = [await this.vault.secrets(vaultNameOf(name)), await this.vault.secrets(SHARED)];
    const longKey = name === 'gateway' ? key : ownKey(name, key);
    return own[key] ?? own[longKey] ?? shared[longKey] ?? shared[key];
  }

  async set(path: string, values: FlatSettings): Promise<void> {
    const known = await this.vault.secrets(path);
    const keys = Object.keys(values).filter((key) => known[key] !== values[key]);
    if (keys.length > 0)
      await this.plan.change('Vault', `set ${keys.join(', ')} in wallet/${path}`, () =>
        this.vault.setSecrets(path, values),
      );
  }

  /** With its first key, a module may seal the rows that it has. */
  async ensureSealKey(name: ServiceName, { rotates, sealsOldRows }: SealWishes = {}): Promise<void> {
    const known = await this.valueOf(name, 'Seals__Key');
    await this.set(vaultNameOf(name), {
      ...((!known || rotates) && { Seals__Key: [newSecret(), known].filter(Boolean).join() }),
      ...((!known || sealsOldRows) && {
        Seals__OldRowsUntil: new Date(Date.now() + OLD_ROWS_WITHIN_MS).toISOString(),
      }),
    });
  }

  /** Another secret in Vault may be in use, for a client or a Keycloak that only the service's environment names. */
  async ensureClientSecret(
    name: ServiceName | 'gateway',
    { clientId, clientIdKey, secretKey }: ClientKeys,
    keycloak: RealmAdmin,
    mayReplace: boolean,
  ): Promise<void> {
    if (((await this.valueOf(name, clientIdKey)) ?? clientId) !== clientId) return;
    const isComing = this.plan.isDryRun && !(await keycloak.client(clientId));
    const secret = isComing ? newSecret() : await keycloak.clientSecret(clientId);
    const known = await this.valueOf(name, secretKey);
    if (known === secret) return;
    if (known && !mayReplace)
      this.plan.note(
        'Vault',
        `the ${name === 'gateway' ? name : `${name} module`}'s client secret is not that of ${clientId}. --update-secrets replaces it`,
      );
    else await this.set(vaultNameOf(name), { [secretKey]: secret });
  }

  /** A connection string that Vault has is left alone, and so is its role, unless the servers are disposable. */
  async ensureDatabaseLogin(
    name: ServiceName,
    database: DatabaseRoles,
    isDisposable: boolean,
  ): Promise<void> {
    const role = roleOf(name);
    const known = await this.valueOf(name, CONNECTION);
    const knownUrl = URL.parse(known ?? '');
    const isOurs =
      knownUrl !== null && decodeURIComponent(knownUrl.username) === (await database.userOf(name));
    const password = isOurs ? decodeURIComponent(knownUrl.password) : newSecret();
    const url = await database.urlOf(name, password);
    const { hasRole, schemaOwner, hasTables } = await database.find(name);

    const store = (): Promise<void> => this.set(vaultNameOf(name), { [CONNECTION]: url });
    const makeRole = (): Promise<void> =>
      this.plan.change('PostgreSQL', `set up the role ${role}, which owns the schema ${name}`, () =>
        database.ensure(name, password),
      );

    if (isDisposable) {
      if (!hasRole || !schemaOwner || !isOurs) await makeRole();
      return store();
    }
    if (known === url && hasRole && !hasTables) {
      // An earlier run may have stopped at this very login.
      const fault = await database.faultOfLogin(name, password);
      if (fault) this.plan.refuse(fault);
    }
    if (known && (known !== url || hasRole)) return;
    if (hasRole || schemaOwner) {
      this.plan.refuse(
        `PostgreSQL already has the ${hasRole ? `role ${role}` : `schema ${name}`}, which may be in use, and Vault has no login for it. ` +
          `Put its ${CONNECTION} into wallet/${vaultNameOf(name)}.`,
      );
      return;
    }
    // Vault first: a run that is cut short then finds the password for the role that it still must make.
    await store();
    await makeRole();
  }
}
