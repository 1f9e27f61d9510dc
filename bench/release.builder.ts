import { execFile, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installOnce, packageRoot, Sandbox, TOPOLOGIES, userCacheDir } from '@app/dev-stack';

/** For each format of stored data, the commit that wrote it. */
export const RELEASES = {
  1: '06f36148e1b3ae647699e5266aacc0bbdd2af85e',
  2: 'a6d7e3d83e0c435989b5116272e9f099d802d8be',
};
export type Format = keyof typeof RELEASES;

export const BUILD_WITHIN_MS = 900_000;

/** The folder of a format's commit, installed and built. It is made once, from the history of `repository`. */
export async function buildRelease(format: Format, repository = packageRoot): Promise<string> {
  const commit = RELEASES[format];
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: repository }).status !== 0) {
    throw new Error(
      `Commit ${commit} is built from git history, which ${repository} lacks. ` +
        'Run this in a full clone, not in a tarball; in a shallow clone, run "git fetch --unshallow".',
    );
  }
  const target = join(userCacheDir(), `release-${commit.slice(0, 7)}`);
  return installOnce(target, async (scratch) => {
    process.stderr.write(`Building commit ${commit} (once) into ${target}\n`);
    const script = `git archive ${commit} | tar -x -C "$1"; cd "$1"
      npm ci --include=dev --ignore-scripts --no-audit --no-fund; npm run build`;
    const options = { cwd: repository, timeout: BUILD_WITHIN_MS };
    await promisify(execFile)('bash', ['-eo', 'pipefail', '-c', script, 'bash', scratch], options);
    return scratch;
  });
}

/** What a format's commit starts a product with. */
export async function launcherOf(
  format: Format,
): Promise<{ Sandbox: typeof Sandbox; TOPOLOGIES: typeof TOPOLOGIES }> {
  return createRequire(__filename)(join(await buildRelease(format), 'dist/libs/dev-stack/src')) as never;
}
