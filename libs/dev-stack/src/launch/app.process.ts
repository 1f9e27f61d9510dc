import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../host/package.paths';

const READY_WITHIN_MS = 90_000;
const STOP_WITHIN_MS = 35_000;
const QUOTED_LOG_CHARACTERS = 2_000;
/** The bound on memory that the Dockerfile sets. */
const AS_IN_THE_IMAGE = '--max-semi-space-size=16';

/** In a test run, what a process needs to share compiled code with the hundreds of others. */
export function testRunEnv(): NodeJS.ProcessEnv {
  const { TEST_RUN_DIR, NODE_COMPILE_CACHE } = process.env;
  return TEST_RUN_DIR ? { TEST_RUN_DIR, NODE_COMPILE_CACHE } : {};
}

export interface AppProcessOptions {
  env: NodeJS.ProcessEnv;
  cwd?: string;
  /** Its output is appended here, and otherwise goes where this process's does. */
  logFile?: string;
}

/** Some of the apps in a child process. It stops by itself if this process is killed. */
export class AppProcess {
  /** Resolves with the exit code, or `null` after a signal. */
  readonly exited: Promise<number | null>;
  /** Rejects if the process ends, or takes too long, before it serves. */
  readonly ready: Promise<void>;
  private readonly child: ChildProcess;

  constructor(
    readonly apps: readonly string[],
    { env, cwd, logFile }: AppProcessOptions,
  ) {
    const entryOf = (app: string): string => join(packageRoot, 'dist/apps', app, 'src/main.js');
    // A plugin's module has no entry point of its own.
    const args =
      apps.length === 1 && apps.map(entryOf).every(existsSync)
        ? apps.map(entryOf)
        : [entryOf('monolith'), 'serve', ...apps];
    const output = logFile ? openSync(logFile, 'a', 0o600) : 'inherit';
    this.child = spawn(process.execPath, [AS_IN_THE_IMAGE, ...args], {
      env: { ...testRunEnv(), ...env },
      cwd,
      stdio: ['ignore', output, output, 'ipc'],
    });
    if (output !== 'inherit') closeSync(output);

    this.exited = new Promise((resolve) => this.child.once('exit', resolve));
    const serving = once(this.child, 'message', { signal: AbortSignal.timeout(READY_WITHIN_MS) });
    this.ready = Promise.race([serving.catch(() => null), this.exited]).then((first) => {
      if (Array.isArray(first)) return;
      const lastWords = logFile ? `\n${readFileSync(logFile, 'utf8').slice(-QUOTED_LOG_CHARACTERS)}` : '';
      throw new Error(`${apps.join(', ')} did not start.${lastWords}`);
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  async stop(): Promise<void> {
    this.signal('SIGTERM');
    // A suspended process acts on no signal until it is resumed.
    this.signal('SIGCONT');
    const timer = setTimeout(() => this.signal('SIGKILL'), STOP_WITHIN_MS);
    await this.exited;
    clearTimeout(timer);
  }
}
