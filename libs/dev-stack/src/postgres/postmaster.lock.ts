import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pollUntil } from '../host/condition.poller';

const lockFile = (clusterDir: string): string => join(clusterDir, 'postmaster.pid');

function readIfPresent(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) return '';
    throw error;
  }
}

export function readLock(clusterDir: string): { pid: number; ready: boolean } {
  const lines = readIfPresent(lockFile(clusterDir)).split('\n');
  return { pid: Number(lines[0]), ready: lines[7]?.trim() === 'ready' };
}

/** Goes on the server's command line, to tell it from a stranger that was given a dead server's pid. */
export function clusterName(clusterDir: string): string {
  return `wallet-${createHash('sha256').update(clusterDir).digest('hex').slice(0, 16)}`;
}

function serves(pid: number, clusterDir: string): boolean {
  const commandLine =
    process.platform === 'linux'
      ? readIfPresent(`/proc/${pid}/cmdline`)
      : spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return commandLine.includes(clusterName(clusterDir));
}

/** Shuts down a server that outlived its launcher, and clears the lock file of one that died. */
export async function reclaimCluster(clusterDir: string): Promise<void> {
  const { pid } = readLock(clusterDir);
  if (pid > 0 && serves(pid, clusterDir)) {
    try {
      process.kill(pid, 'SIGINT');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
    if (!(await pollUntil(() => !serves(pid, clusterDir), { timeoutMs: 30_000 }))) {
      throw new Error(`PostgreSQL from an earlier run (pid ${pid}) does not stop.`);
    }
  }
  // Safe while a dead server's backends linger: PostgreSQL also finds those by their shared memory.
  rmSync(lockFile(clusterDir), { force: true });
}
