import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageRoot, type Sandbox, type Stack, testRunEnv } from '@app/dev-stack';

/** This build's `wallet-framework`. */
export const MAIN = join(packageRoot, 'dist/apps/monolith/src/main.js');

function execute(
  { dir, addresses }: Sandbox | Stack,
  args: string[],
  env: object = { Database__ConnectionString: addresses.databaseUrl },
  withinMs?: number,
) {
  return promisify(execFile)(process.execPath, [MAIN, ...args], {
    cwd: dir,
    env: { ...testRunEnv(), ...env },
    timeout: withinMs,
    // It would answer a polite signal with 0.
    killSignal: 'SIGKILL',
  });
}

/** What a command prints, on a deployment's database unless `env` names others. It rejects if that fails. */
export async function runCommand(deployment: Sandbox | Stack, args: string[], env?: object) {
  return (await execute(deployment, args, env)).stdout;
}

/** A stack's connection strings and seal keys are in its Vault. */
function vaultLoginOf({ servers, tls }: Stack) {
  const { address, token } = servers.vault.current.access;
  return {
    Vault__Enabled: 'true',
    Vault__Address: address,
    Vault__Token: token,
    NODE_EXTRA_CA_CERTS: tls?.caFile,
  };
}

/** How `verify` ends. Its code is `null` if it ran out of time. */
export async function runVerify(
  deployment: Sandbox | Stack,
  withinMs: number,
  env?: object,
  args: string[] = [],
) {
  if ('servers' in deployment) env ??= vaultLoginOf(deployment);
  const {
    code = 0,
    stdout,
    stderr,
  } = await execute(deployment, ['verify', ...args], env, withinMs).catch((error) => error);
  return { code, output: stdout + stderr };
}
