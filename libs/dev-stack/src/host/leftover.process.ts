import { spawnSync } from 'node:child_process';
import { pollUntil } from './condition.poller';
import { readIfPresent } from './private.files';

const STOP_WITHIN_MS = 30_000;

function runs(pid: number, mark: string): boolean {
  const commandLine =
    process.platform === 'linux'
      ? readIfPresent(`/proc/${pid}/cmdline`)
      : spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return commandLine.includes(mark);
}

/**
 * Shuts down a server that outlived its launcher. `mark` is on its command line, and tells it from a
 * stranger that was given a dead server's pid.
 */
export async function stopLeftover(
  name: string,
  pid: number,
  mark: string,
  stopSignal: NodeJS.Signals,
): Promise<void> {
  if (!(pid > 0) || !runs(pid, mark)) return;
  try {
    process.kill(pid, stopSignal);
    process.kill(pid, 'SIGCONT');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
  if (!(await pollUntil(() => !runs(pid, mark), { timeoutMs: STOP_WITHIN_MS }))) {
    throw new Error(`${name} from an earlier run (pid ${pid}) does not stop.`);
  }
}
