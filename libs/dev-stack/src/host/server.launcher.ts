import { join } from 'node:path';
import { pollUntil } from './condition.poller';
import { stopLeftover } from './leftover.process';
import { LoggedProcess } from './logged.process';
import { becomesFree } from './port.probe';
import { readJson, writeJson } from './private.files';

const START_TIMEOUT_MS = 240_000;

export type OnProgress = (message: string) => void;

export interface TlsFiles {
  caFile: string;
  certFile: string;
  keyFile: string;
}

export interface ServerOptions {
  dataDir: string;
  /** Keeps a terminal's Ctrl-C from the server, for a launcher that stops it only after its users. */
  detached?: boolean;
}

export interface RunningServer {
  pid: number;
  stop(): Promise<void>;
}

export interface ServerPlace {
  name: string;
  /** The server's own folder. One of its arguments must name it. */
  home: string;
  port: number;
  /** The setting that holds the port, if there is one. */
  setting?: string;
}

interface Launch {
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  detached?: boolean;
  isReady: (output: string) => boolean | Promise<boolean>;
}

const pidFile = (home: string): string => join(home, 'pid.json');

export async function requireFreePort({ name, port, setting }: Omit<ServerPlace, 'home'>): Promise<void> {
  if (await becomesFree(port)) return;
  const advice = setting ? ` Free it, or set ${setting} to another.` : '';
  throw new Error(`${name} cannot start: port ${port} is taken.${advice}`);
}

/** Takes the folder and the port over, from a server that a killed launcher left running too. */
export async function clearPlace(place: ServerPlace): Promise<void> {
  await stopLeftover(place.name, Number(readJson(pidFile(place.home))), place.home, 'SIGTERM');
  await requireFreePort(place);
}

export async function launchServer(
  { name, home }: ServerPlace,
  { command, args, env, detached, isReady }: Launch,
): Promise<RunningServer> {
  const logFile = join(home, `${name.toLowerCase()}.log`);
  const server = new LoggedProcess(command, args, { cwd: home, env, detached, logFile });
  writeJson(pidFile(home), server.pid);
  const settled = await pollUntil(() => !server.running || isReady(server.output), {
    timeoutMs: START_TIMEOUT_MS,
    intervalMs: 250,
  });
  if (settled && server.running) return { pid: server.pid, stop: () => server.stop() };
  await server.stop();
  throw server.failure(`${name} did not start`);
}
