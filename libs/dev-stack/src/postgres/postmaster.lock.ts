import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { stopLeftover } from '../host/leftover.process';
import { readIfPresent } from '../host/private.files';

const lockFile = (clusterDir: string): string => join(clusterDir, 'postmaster.pid');

export function readLock(clusterDir: string): { pid: number; ready: boolean } {
  const lines = readIfPresent(lockFile(clusterDir)).split('\n');
  return { pid: Number(lines[0]), ready: lines[7]?.trim() === 'ready' };
}

/** Goes on the server's command line, to tell it from a stranger that was given a dead server's pid. */
export function clusterName(clusterDir: string): string {
  return `wallet-${createHash('sha256').update(clusterDir).digest('hex').slice(0, 16)}`;
}

/** Shuts down a server that outlived its launcher, and clears the lock file of one that died. */
export async function reclaimCluster(clusterDir: string): Promise<void> {
  await stopLeftover('PostgreSQL', readLock(clusterDir).pid, clusterName(clusterDir), 'SIGINT');
  // Safe while a dead server's backends linger: PostgreSQL also finds those by their shared memory.
  rmSync(lockFile(clusterDir), { force: true });
}
