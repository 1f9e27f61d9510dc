import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageRoot } from '../host/package.paths';
import { privateDir } from '../host/private.files';
import { type Answer, type Demand, type Grant, receive, send } from './supervisor.protocol';
import { findSupervisor } from './supervisor.socket';

// Always the compiled file, also when this one runs from its source.
const ENTRY = join(packageRoot, 'dist/libs/dev-stack/src/embedded/supervisor.main.js');
const MAX_ATTEMPTS = 10;
const SILENCE_TIMEOUT_MS = 120_000;

export interface Lease {
  grant: Grant;
  socket: Socket;
}

/** Resolves once the new process listens, or has given way to another. */
async function spawnSupervisor(dataDir: string, runDir: string, logFile: string): Promise<void> {
  const log = openSync(logFile, 'a', 0o600);
  // In a process group of its own, it survives a Ctrl-C in one terminal while other terminals need it.
  const child = spawn(process.execPath, [ENTRY, dataDir, runDir], {
    detached: true,
    env: process.env,
    stdio: ['ignore', 'pipe', log],
  });
  closeSync(log);
  await new Promise((resolve, reject) => {
    child.once('error', reject).once('exit', resolve).stdout?.once('data', resolve);
  });
  child.stdout?.destroy();
  child.unref();
}

/** Resolves when the supervisor has let go: for its last user, that is after everything has stopped. */
export async function leave(socket: Socket): Promise<void> {
  if (socket.closed) return;
  socket.ref().setTimeout(SILENCE_TIMEOUT_MS).end();
  await once(socket, 'close').catch(() => undefined);
}

async function ask(socket: Socket, demand: Demand): Promise<Answer | undefined> {
  const silence = new Promise<Answer>((resolve) => {
    socket.setTimeout(SILENCE_TIMEOUT_MS).once('timeout', () => {
      resolve({ error: 'The embedded components did not start in time.' });
      socket.destroy();
    });
  });
  send(socket, demand);
  const answer = await Promise.race([receive<Answer>(socket), silence]);
  socket.setTimeout(0);
  return answer;
}

export async function takeLease(dataDir: string, demand: Demand): Promise<Lease> {
  const runDir = privateDir(dataDir, 'supervisor');
  const logFile = join(runDir, 'supervisor.log');
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    let socket = await findSupervisor(runDir);
    if (!socket) {
      await spawnSupervisor(dataDir, runDir, logFile);
      socket = await findSupervisor(runDir);
    }
    const answer = socket && (await ask(socket, demand));
    if (socket && answer) {
      if ('grant' in answer) return { grant: answer.grant, socket };
      await leave(socket);
      throw new Error(answer.error);
    }
    // The supervisor was on its way out, or two candidates gave way to each other.
    await sleep(Math.random() * 100);
  }
  throw new Error(`The embedded components did not start. The cause is in ${logFile}`);
}
