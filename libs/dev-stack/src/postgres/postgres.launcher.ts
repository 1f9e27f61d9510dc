import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pollUntil } from '../host/condition.poller';
import { LoggedProcess } from '../host/logged.process';
import { becomesFree, freePort, LOOPBACK } from '../host/port.probe';
import { readJson, writeJson } from '../host/private.files';
import type { ServerOptions } from '../host/server.launcher';
import { ensureCluster, SUPERUSER } from './cluster.initializer';
import { accountFor, reach } from './postgres.account';
import { findBinaries } from './postgres.binaries';
import { clusterName, readLock, reclaimCluster } from './postmaster.lock';

const START_TIMEOUT_MS = 90_000;
const STILL_HELD = /pre-existing shared memory block|lock file .* (already exists|is empty)/;

export interface RunningPostgres {
  url: string;
  pid: number;
  /** Resolves when the server has ended, for whatever reason. */
  exited: Promise<void>;
  stop(): Promise<void>;
}

async function choosePort(home: string, wanted: number | undefined): Promise<number> {
  const file = join(home, 'port.json');
  const preferred = wanted ?? (readJson(file) as number | undefined);
  const available = preferred !== undefined && (await becomesFree(preferred));
  if (wanted !== undefined && !available)
    throw new Error(`PostgreSQL cannot start: port ${wanted} is taken.`);
  const port = available ? preferred : await freePort();
  writeJson(file, port);
  return port;
}

async function spawnServer(
  clusterDir: string,
  port: number,
  logFile: string,
  detached?: boolean,
): Promise<LoggedProcess> {
  const account = accountFor(clusterDir);
  const { path, openDir } = reach(clusterDir, account);
  const settings = [
    `cluster_name=${clusterName(clusterDir)}`,
    `listen_addresses=${LOOPBACK}`,
    `port=${port}`,
    'unix_socket_directories=',
    'max_connections=300',
    'shared_buffers=256MB',
  ];
  const args = ['-D', path, ...settings.flatMap((setting) => ['-c', setting])];
  return new LoggedProcess(join(await findBinaries(account), 'postgres'), args, {
    ...account,
    openDir,
    logFile,
    detached,
    cwd: '/',
    env: { LC_ALL: 'C' },
    // The fast shutdown, which does not wait for clients to leave.
    stopSignal: 'SIGINT',
  });
}

/** Takes the data folder over, from a server that is still running on it too. */
export async function startPostgres(options: ServerOptions & { port?: number }): Promise<RunningPostgres> {
  const { home, clusterDir, password } = await ensureCluster(options.dataDir);
  const deadline = performance.now() + START_TIMEOUT_MS;
  for (;;) {
    await reclaimCluster(clusterDir);
    const port = await choosePort(home, options.port);
    const server = await spawnServer(clusterDir, port, join(home, 'postgres.log'), options.detached);
    const isReady = (): boolean => {
      const lock = readLock(clusterDir);
      return lock.ready && lock.pid === server.pid;
    };
    await pollUntil(() => !server.running || isReady(), { timeoutMs: deadline - performance.now() });
    if (server.running && isReady()) {
      const url = `postgres://${SUPERUSER}:${password}@${LOOPBACK}:${port}/postgres`;
      return { url, pid: server.pid, exited: server.exited, stop: () => server.stop() };
    }

    await server.stop();
    // The backends of a killed server take a moment to notice, and hold the cluster until they have.
    if (!STILL_HELD.test(server.output) || performance.now() > deadline) {
      throw server.failure('PostgreSQL did not start');
    }
    await sleep(100);
  }
}
