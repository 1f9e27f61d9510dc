import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageRoot, type Sandbox, type Stack, testRunEnv } from '@app/dev-stack';

/** What a command of this build prints, on a deployment's database unless `env` names others. It rejects if that fails. */
export async function runCommand(
  { dir, addresses }: Sandbox | Stack,
  args: string[],
  env: object = { Database__ConnectionString: addresses.databaseUrl },
) {
  const main = join(packageRoot, 'dist/apps/monolith/src/main.js');
  return (
    await promisify(execFile)(process.execPath, [main, ...args], {
      cwd: dir,
      env: { ...testRunEnv(), ...env },
    })
  ).stdout;
}
