import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';

export interface Account {
  uid: number;
  gid: number;
}

/**
 * PostgreSQL refuses to run as root. Root therefore runs it as the cluster's owner, and hands a cluster
 * of its own to `nobody`, which every system has. Anyone else runs it as themselves: undefined.
 */
export function accountFor(clusterDir: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const { uid, gid } = statSync(clusterDir);
  if (uid !== 0) return { uid, gid };

  const idOfNobody = (flag: string): number =>
    Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const nobody = { uid: idOfNobody('-u'), gid: idOfNobody('-g') };
  execFileSync('chown', ['-R', `${nobody.uid}:${nobody.gid}`, clusterDir]);
  return nobody;
}

/**
 * How to show a folder to a program run as that account, which may not pass the private folders above it.
 * It gets the folder already open, and so no permission has to be loosened.
 */
export function reach(dir: string, account: Account | undefined): { path: string; openDir?: string } {
  return account ? { path: '/proc/self/fd/3', openDir: dir } : { path: dir };
}
