import { execFile, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installOnce, packageRoot, userCacheDir } from '@app/dev-stack';

/** The commit that people run. */
export const RELEASE = '06f36148e1b3ae647699e5266aacc0bbdd2af85e';

export const BUILD_WITHIN_MS = 900_000;

/** The folder of the released commit, installed and built. It is made once, from the history of `repository`. */
export async function buildRelease(repository = packageRoot): Promise<string> {
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: repository }).status !== 0) {
    throw new Error(
      `The released commit ${RELEASE} is built from git history, which ${repository} lacks. ` +
        'Run this in a full clone, not in a tarball; in a shallow clone, run "git fetch --unshallow".',
    );
  }
  const target = join(userCacheDir(), `release-${RELEASE.slice(0, 7)}`);
  return installOnce(target, async (scratch) => {
    process.stderr.write(`Building the released commit (once) into ${target}\n`);
    const script = `git archive ${RELEASE} | tar -x -C "$1"; cd "$1"
      npm ci --include=dev --ignore-scripts --no-audit --no-fund; npm run build`;
    const options = { cwd: repository, timeout: BUILD_WITHIN_MS };
    await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', script, 'bash', scratch], options);
    return scratch;
  });
}
