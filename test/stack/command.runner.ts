import { spawn, type SpawnOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pollUntil, testRunEnv } from '@app/dev-stack';
import { MAIN } from '../harness/command.runner';
import { afterTest } from '../harness/stack';

export const SLOW_TEST_MS = 900_000;

export function scratchFolder() {
  const dir = mkdtempSync(join(tmpdir(), 'wallet-stack-test-'));
  afterTest(() => rmSync(dir, { recursive: true, force: true, maxRetries: 10 }));
  return dir;
}

/** A program that runs until it ends, or until the current test does. */
export function startProgram(command: string, args: string[], options: SpawnOptions) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let running = true;
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = new Promise<{ code: number; output: string }>((resolve, reject) => {
    child.once('error', reject).once('close', (code) => {
      running = false;
      resolve({ code, output });
    });
  });
  afterTest(() => child.kill() && ended);
  return {
    pid: child.pid,
    ended,
    /** Resolves to all of the output, once it holds `text`. */
    async prints(text: string) {
      await pollUntil(() => !running || output.includes(text), { timeoutMs: SLOW_TEST_MS, intervalMs: 100 });
      expect(output).toContain(text);
      return output;
    },
  };
}

/** `wallet-framework`, in an empty folder and with these settings alone. */
export function cli(args: string[], settings: object = {}, options: SpawnOptions = {}) {
  const { PATH, HOME, XDG_CACHE_HOME } = process.env;
  return startProgram(process.execPath, [MAIN, ...args], {
    cwd: scratchFolder(),
    env: { PATH, HOME, XDG_CACHE_HOME, ...testRunEnv(), ...settings },
    ...options,
  });
}

export const MOVED_MONEY = {
  code: 0,
  output: expect.stringContaining('sender 75.00 USD, receiver 25.00 USD'),
};
