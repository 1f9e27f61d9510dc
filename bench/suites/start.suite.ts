import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { freePort, packageRoot } from '@app/dev-stack';
import type { Suite } from '../bench.context';
import { median } from '../rounds';

const READY_WITHIN_MS = 120_000;

async function secondsToReady(env: NodeJS.ProcessEnv): Promise<number> {
  const startedAtMs = performance.now();
  // A process group of its own, which is then stopped as Ctrl-C would stop it.
  const npm = spawn('npm', ['start'], {
    cwd: packageRoot,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(npm, 'close');
  try {
    for await (const line of createInterface({
      input: npm.stdout,
      signal: AbortSignal.timeout(READY_WITHIN_MS),
    })) {
      if (line.includes('is ready')) return (performance.now() - startedAtMs) / 1000;
    }
    throw new Error('npm start did not get ready.');
  } finally {
    npm.stdout.resume();
    if (npm.pid && npm.exitCode === null) process.kill(-npm.pid, 'SIGINT');
    await closed;
  }
}

export const start: Suite = {
  tools: [],
  async run({ dir, rounds, report }) {
    const env: NodeJS.ProcessEnv = { ...process.env, Dev__DataDir: join(dir, 'start') };
    for (const name of ['Gateway__Port', 'Private__Port', 'Dev__IdentityPort'])
      env[name] = String(await freePort());
    // The first start makes the data folder, and so is not a warm one.
    await secondsToReady(env);
    const seconds: number[] = [];
    while (seconds.length < rounds) seconds.push(await secondsToReady(env));
    report.figure('Warm npm start to ready', median(seconds), 's', 5);
  },
};
