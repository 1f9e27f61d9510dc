import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { installOnce, packageRoot, userCacheDir } from '@app/dev-stack';
import { say } from '../harness/run.settings';
import { sh } from '../harness/shell';

/** The commit that people run. */
export const RELEASE = '06f36148e1b3ae647699e5266aacc0bbdd2af85e';

export const BUILD_WITHIN_MS = 900_000;

/** The folder of the released commit, installed and built. It is made once, from the history of `repository`. */
export async function buildRelease(repository = packageRoot) {
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: repository }).status !== 0) {
    throw new Error(
      `The upgrade test builds the released commit ${RELEASE} from git history, which ${repository} lacks. ` +
        'Run it in a full clone, not in a tarball; in a shallow clone, run "git fetch --unshallow".',
    );
  }
  const target = join(userCacheDir(), `release-${RELEASE.slice(0, 7)}`);
  return installOnce(target, async (scratch) => {
    say(`Building the released commit (once) into ${target}`);
    await sh(`git archive ${RELEASE} | tar -x -C "${scratch}"`, repository);
    await sh('npm ci --include=dev --ignore-scripts --no-audit --no-fund && npm run build', scratch);
    return scratch;
  });
}
