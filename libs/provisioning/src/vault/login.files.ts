import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import type { FlatSettings } from '@app/security';
import type { Plan } from '../plan';
import { newSecret } from '../secret.generator';
import type { VaultRoles } from './vault.roles';

export interface LoginFiles {
  dir: string;
  roles: string[];
  /** What each process needs beside its login. */
  settings: FlatSettings;
}

/** Writes `<role>.env` for each role, for its owner alone. A file that is there is kept while Vault accepts it. */
export async function ensureLoginFiles(
  vault: VaultRoles,
  plan: Plan,
  { dir, roles, settings }: LoginFiles,
): Promise<void> {
  for (const role of roles) {
    const file = join(dir, `${role}.env`);
    const known = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
    const knownId = parse(known ?? '').Vault__SecretId;
    if (knownId && (await vault.accepts(role, knownId))) continue;

    await plan.change('Files', `write a new Vault login to ${file}`, async () => {
      const secretId = newSecret();
      const login = { Vault__RoleId: await vault.roleIdOf(role), Vault__SecretId: secretId };
      const kept =
        known?.replace(/^Vault__(?:RoleId|SecretId)=.*\n?/gm, '').replace(/(?<=.)$/, '\n') ??
        linesOf(settings);
      mkdirSync(dir, { recursive: true, mode: 0o700 });
      writeFileSync(`${file}.draft`, kept + linesOf(login), { mode: 0o600, flush: true });
      renameSync(`${file}.draft`, file);
      // Last, so that Vault accepts no login which nobody has.
      await vault.admit(role, secretId);
    });
  }
}

function linesOf(settings: FlatSettings): string {
  return Object.entries(settings)
    .map(([key, value]) => `${key}=${value}\n`)
    .join('');
}
