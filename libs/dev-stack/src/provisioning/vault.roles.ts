import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pollUntil } from '../host/condition.poller';
import { packageRoot } from '../host/package.paths';
import { unlessMissing, type VaultAdmin } from '../vault/vault.admin';

const SHARED = 'shared';
const MOUNT_READY_WITHIN_MS = 30_000;

/** The KV v2 mount, the AppRole login and the policy that every service has. */
export async function prepareVault(vault: VaultAdmin): Promise<void> {
  const ensureMount = async (table: string, path: string, body: object): Promise<void> => {
    const mounts = await vault.read<{ data: Record<string, object> }>(table);
    if (!mounts?.data[`${path}/`]) await vault.write(`${table}/${path}`, body);
  };
  await ensureMount('sys/mounts', 'secret', { type: 'kv', options: { version: '2' } });
  await ensureMount('sys/auth', 'approle', { type: 'approle' });
  await writePolicy(vault, SHARED);
  // A new mount refuses requests for a moment. If it goes on refusing, the next request says why.
  const answers = (): Promise<boolean> => vault.secrets(SHARED).then(Boolean, () => false);
  await pollUntil(answers, { timeoutMs: MOUNT_READY_WITHIN_MS, intervalMs: 100 });
}

/** A role with the shipped policies and no other. Its role id is its name. */
export async function ensureAppRole(vault: VaultAdmin, name: string, secretId: string): Promise<void> {
  await writePolicy(vault, name);
  const role = `auth/approle/role/${name}`;
  await vault.write(role, {
    token_policies: [SHARED, name].map(policyName),
    token_no_default_policy: true,
    token_ttl: '1h',
    token_max_ttl: '24h',
  });
  await vault.write(`${role}/role-id`, { role_id: name });
  const login = { secret_id: secretId };
  const known = await vault.write(`${role}/secret-id/lookup`, login).catch(unlessMissing);
  if (!known) await vault.write(`${role}/custom-secret-id`, login);
}

function policyName(name: string): string {
  return `wallet-${name}`;
}

async function writePolicy(vault: VaultAdmin, name: string): Promise<void> {
  const policy = await readFile(join(packageRoot, 'vault/policies', `${policyName(name)}.hcl`), 'utf8');
  await vault.write(`sys/policies/acl/${policyName(name)}`, { policy });
}
