import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installOnce, userCacheDir } from '@app/dev-stack';
import { say } from './run.settings';

const run = promisify(execFile);
const pythonOf = (venv: string) => join(venv, 'bin/python');

/** Returns a Python that has this package. Only that is used, since a venv's scripts do not survive its move. */
export async function pythonWith(name: string, version: string) {
  const target = join(userCacheDir(), `${name}-${version}`);
  await installOnce(target, async (scratch) => {
    say(`Installing ${name} ${version} (once) into ${target}`);
    const venv = join(scratch, 'venv');
    await run('python3', ['-m', 'venv', venv]).catch((error) => {
      throw new Error(`${name} needs python3 with its venv module. ${error.message}${error.stdout}`);
    });
    await run(pythonOf(venv), ['-m', 'pip', 'install', '--quiet', `${name}==${version}`]);
    return venv;
  });
  return pythonOf(target);
}
