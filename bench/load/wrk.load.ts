import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { runTool } from './tool.runner';

const CONNECTIONS = 64;
const SCRIPT = join(packageRoot, 'bench/load/requests.lua');

export interface Caller {
  token: string;
  customerNumber?: string;
}

export type Mode = 'get' | 'spread' | 'hot' | 'mixed';

/** Runs for so many seconds, and answers with the rate of success per second. */
export type Load = (seconds: number) => Promise<number>;

export function writeCallers(file: string, callers: Caller[]): string {
  writeFileSync(
    file,
    callers.map(({ token, customerNumber = '' }) => `${token} ${customerNumber}\n`).join(''),
  );
  return file;
}

/** Only a 200 counts for a GET and only a 201 for a transfer. Any other answer fails the benchmark. */
export function wrk(url: string, callersFile: string, mode: Mode = 'get'): Load {
  // Each run goes on through the callers from where the last one stopped.
  let sent = 0;
  return async (seconds) => {
    const scriptArguments = [
      mode === 'get' ? 200 : 201,
      callersFile,
      mode,
      randomBytes(10).toString('hex'),
      sent,
    ];
    const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '30s', '-s', SCRIPT];
    const output = await runTool('wrk', [...options, url, '--', ...scriptArguments]);
    const result = JSON.parse(output.slice(output.lastIndexOf('{'))) as Record<
      'sent' | 'good' | 'failed' | 'microseconds',
      number
    >;
    if (result.failed > 0) throw new Error(`${result.failed} requests to ${url} failed.`);
    sent = result.sent;
    return result.good / (result.microseconds / 1e6);
  };
}
