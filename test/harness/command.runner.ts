import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { packageRoot, type Sandbox, type Stack, testRunEnv } from '@app/dev-stack';

/** This build's `wallet-framework`. */
export const MAIN = join(packageRoot, 'dist/apps/monolith/src/main.js');
/** Long enough to verify the ledger of a full fault run. */
const ENDS_WITHIN_MS = 600_000;

/** How a command ends, on a deployment's database unless `env` names others. Its code is `null` if it was killed. */
export function tryCommand(
  { dir, addresses }: Sandbox | Stack,
  args: string[],
  env: object = { Database__ConnectionString: addresses.databaseUrl },
) {
  const options = {
    cwd: dir,
    env: { ...testRunEnv(), ...env },
    timeout: ENDS_WITHIN_MS,
    // It would answer a polite signal with 0.
    killSignal: 'SIGKILL' as const,
  };
  return new Promise<{ code: unknown; output: string }>((resolve) =>
    execFile(process.execPath, [MAIN, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, output: stdout + stderr }),
    ),
  );
}

/** What a command prints. It rejects if that fails. */
export async function runCommand(deployment: Sandbox | Stack, args: string[], env?: object) {
  const { code, output } = await tryCommand(deployment, args, env);
  if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}:\n${output}`);
  return output;
}
