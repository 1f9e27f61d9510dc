import { setTimeout as sleep } from 'node:timers/promises';
import { SERVICE_NAMES, vaultNameOf } from '@app/platform';
import type { Plan } from '../plan';
import { readShipped } from '../shipped.files';
import { unlessMissing, type VaultAdmin } from './vault.admin';

export const SHARED = 'shared';
/** The role of a process that runs all modules. Each other role has the name of the one path that it may read. */
export const MONOLITH = 'monolith';
export const APP_ROLES = (['gateway', ...SERVICE_NAMES] as const).map(vaultNameOf);

const MOUNT_TRIES = 100;

type Mounts = Record<string, { type: string; options?: { version?: string } | null } | undefined>;

const policyName = (name: string): string => `wallet-${name}`;

function policyOf(name: string, mount: string): string {
  if (name === SHARED)
    return readShipped('vault/policies/wallet-shared.hcl').replace('"secret/', `"${mount}/`);
  return `path "${mount}/data/wallet/${name}" {\n  capabilities = ["read"]\n}\n`;
}

/** Who may read what in Vault. What exists is left as it is. */
export class VaultRoles {
  constructor(
    private readonly vault: VaultAdmin,
    private readonly plan: Plan,
    private readonly authMount = 'approle',
  ) {}

  async ensureMounts(): Promise<void> {
    const { vault, plan, authMount } = this;
    const kv = await this.mounted('sys/mounts', vault.mount);
    if (kv && kv.options?.version !== '2')
      throw new Error(`Vault's mount ${vault.mount} is not KV version 2. Name another in Vault__Mount.`);
    const auth = await this.mounted('sys/auth', authMount);
    if (auth && auth.type !== 'approle')
      plan.refuse(`Vault's login method ${authMount} is not AppRole. Name another in Vault__AuthMount.`);

    if (!kv) await plan.change('Vault', `mount KV version 2 at ${vault.mount}`, () => this.mountSecrets());
    if (!auth)
      await plan.change('Vault', `turn AppRole on at ${authMount}`, () =>
        vault.write(`sys/auth/${authMount}`, { type: 'approle' }),
      );
  }

  async ensureRoles(): Promise<void> {
    // The roles first, since they gain only a policy that is yet to come.
    for (const name of APP_ROLES) await this.ensureRole(name, [name]);
    await this.ensureRole(MONOLITH, APP_ROLES);
    for (const name of [SHARED, ...APP_ROLES]) await this.ensurePolicy(name);
  }

  async roleIdOf(role: string): Promise<string> {
    return (
      (await this.vault.read<{ data: { role_id: string } }>(`${this.pathOf(role)}/role-id`))?.data.role_id ??
      role
    );
  }

  async accepts(role: string, secretId: string): Promise<boolean> {
    if (!(await this.vault.read(this.pathOf(role)))) return false;
    return Boolean(
      await this.vault
        .write(`${this.pathOf(role)}/secret-id/lookup`, { secret_id: secretId })
        .catch(unlessMissing),
    );
  }

  async admit(role: string, secretId: string): Promise<void> {
    await this.vault.write(`${this.pathOf(role)}/custom-secret-id`, { secret_id: secretId });
  }

  private pathOf(role: string): string {
    return `auth/${this.authMount}/role/${role}`;
  }

  private async mounted(table: string, path: string): Promise<Mounts[string]> {
    return (await this.vault.read<{ data: Mounts }>(table))?.data[`${path}/`];
  }

  private async mountSecrets(): Promise<void> {
    await this.vault.write(`sys/mounts/${this.vault.mount}`, { type: 'kv', options: { version: '2' } });
    // A new mount refuses requests for a moment. If it goes on refusing, the next request says why.
    for (let tries = 0; tries < MOUNT_TRIES; tries += 1) {
      if (await this.vault.secrets(SHARED).then(Boolean, () => false)) return;
      await sleep(100);
    }
  }

  private async ensurePolicy(name: string): Promise<void> {
    const { vault, plan } = this;
    const path = `sys/policies/acl/${policyName(name)}`;
    const policy = policyOf(name, vault.mount);
    const known = (await vault.read<{ data: { policy: string } }>(path))?.data.policy;
    if (known === undefined)
      await plan.change('Vault', `add the policy ${policyName(name)}`, () => vault.write(path, { policy }));
    else if (known.trim() !== policy.trim())
      plan.note('Vault', `the policy ${policyName(name)} differs from the one that provision writes`);
  }

  private async ensureRole(role: string, paths: string[]): Promise<void> {
    const { vault, plan } = this;
    const policies = [SHARED, ...paths].map(policyName);
    const known = (await vault.read<{ data: { token_policies: string[] } }>(this.pathOf(role)))?.data;
    if (!known) {
      const limits = { token_no_default_policy: true, token_ttl: '1h', token_max_ttl: '24h' };
      return plan.change('Vault', `add the AppRole ${role}`, () =>
        vault.write(this.pathOf(role), { role_id: role, token_policies: policies, ...limits }),
      );
    }
    const lacking = policies.filter((policy) => !known.token_policies.includes(policy));
    // The name is a common one, and the role may be another application's.
    if (lacking.length === policies.length)
      plan.refuse(
        `Vault's AppRole ${role} has none of the wallet's policies. Name a mount of the wallet's own in Vault__AuthMount.`,
      );
    const added: string[] = [];
    for (const policy of lacking) {
      if (await vault.read(`sys/policies/acl/${policy}`))
        plan.note('Vault', `the AppRole ${role} lacks the policy ${policy}`);
      else added.push(policy);
    }
    if (added.length > 0)
      await plan.change('Vault', `give the AppRole ${role} the policies ${added.join(', ')}`, () =>
        vault.write(this.pathOf(role), { token_policies: [...known.token_policies, ...added] }),
      );
  }
}
