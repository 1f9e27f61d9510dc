import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { runTool } from './tool.runner';

const CONNECTIONS = 64;
/** Only a stall that outlasts this many requests holds later ones back, and their wait is then not counted. */
const PACED_CONNECTIONS = 500;
const SCRIPT = join(packageRoot, 'bench/load/requests.lua');

export interface Caller {
  token: string;
  customerNumber?: string;
  /** What a GET of this caller adds to the URL. */
  path?: string;
}

/** What is sent, and the one status that counts as success. Any other answer fails the benchmark. */
const STATUSES = {
  get: 200,
  /** Transfers from anyone to anyone. */
  spread: 201,
  /** Transfers to the first customer. */
  hot: 201,
  /** Half `spread`, and half `hot`. */
  mixed: 201,
  /** As `spread`, but the second customer sends one in twenty. */
  regular: 201,
  /** The second customer tries to send the first more than they have. */
  refused: 422,
};

export type Mode = keyof typeof STATUSES;

/** Runs for so many seconds, and answers with the rate of success per second. */
export type Load = (seconds: number) => Promise<number>;

export function writeCallers(file: string, callers: Caller[]): string {
  writeFileSync(
    file,
    callers
      .map(({ token, customerNumber = '', path = '' }) => `${token} ${customerNumber} ${path}\n`)
      .join(''),
  );
  return file;
}

interface Run {
  url: string;
  callersFile: string;
  mode: Mode;
  seconds: number;
  sentBefore?: number;
  /** Without it, as fast as the answers come. */
  perSecond?: number;
}

export type Result = Record<'rate' | 'sent' | 'p50Ms' | 'p99Ms', number>;

export async function runWrk({
  url,
  callersFile,
  mode,
  seconds,
  sentBefore = 0,
  perSecond,
}: Run): Promise<Result> {
  const scriptArguments = [STATUSES[mode], callersFile, mode, randomBytes(10).toString('hex'), sentBefore];
  if (perSecond) scriptArguments.push(perSecond);
  const connections = perSecond ? PACED_CONNECTIONS : CONNECTIONS;
  const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '30s', '-s', SCRIPT];
  const output = await runTool('wrk', [...options, url, '--', ...scriptArguments]);
  const { good, failed, microseconds, ...rest } = JSON.parse(output.slice(output.lastIndexOf('{'))) as Record<
    'sent' | 'good' | 'failed' | 'microseconds' | 'p50Ms' | 'p99Ms',
    number
  >;
  if (failed > 0) throw new Error(`${failed} requests to ${url} failed.`);
  return { ...rest, rate: good / (microseconds / 1e6) };
}

export function wrk(url: string, callersFile: string, mode: Mode = 'get'): Load {
  // Each run goes on through the callers from where the last one stopped.
  let sentBefore = 0;
  return async (seconds) => {
    const { rate, sent } = await runWrk({ url, callersFile, mode, seconds, sentBefore });
    sentBefore = sent;
    return rate;
  };
}
