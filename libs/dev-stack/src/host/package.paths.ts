import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

// This file runs from its source under Jest and from dist otherwise, at different depths.
function findPackageRoot(dir: string): string {
  if (existsSync(join(dir, 'package.json'))) return dir;
  if (dirname(dir) === dir) throw new Error(`No package.json above ${__dirname}`);
  return findPackageRoot(dirname(dir));
}

export const packageRoot = findPackageRoot(__dirname);
export const realmFile = join(packageRoot, 'keycloak-realm.json');

export function userCacheDir(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'wallet-framework');
}
