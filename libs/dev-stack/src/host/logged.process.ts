import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync } from 'node:fs';

const STOP_TIMEOUT_MS = 30_000;
const RUN_TIMEOUT_MS = 15 * 60_000;
const FRESH_LOG = constants.O_WRONLY | constants.O_CREAT | constants.O_TRUNC | constants.O_APPEND;

export interface ProcessOptions extends Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid' | 'detached'> {
  logFile: string;
  stopSignal?: NodeJS.Signals;
  /** A folder that the child gets open, as its descriptor 3. */
  openDir?: string;
}

/** A child process that writes to a log file, and is told to stop when this process exits. */
export class LoggedProcess {
  readonly exited: Promise<void>;
  running = true;
  private readonly child: ChildProcess;
  private spawnError?: Error;

  constructor(
    command: string,
    args: string[],
    private readonly options: ProcessOptions,
  ) {
    const { cwd, env, uid, gid, detached, logFile, openDir } = options;
    const log = openSync(logFile, FRESH_LOG, 0o600);
    const extra = openDir ? [openSync(openDir, 'r')] : [];
    this.child = spawn(command, args, {
      cwd,
      env,
      uid,
      gid,
      detached,
      stdio: ['ignore', log, log, ...extra],
    });
    for (const descriptor of [log, ...extra]) closeSync(descriptor);

    const askToStop = (): void => this.askToStop();
    process.on('exit', askToStop);
    this.child.on('error', (error) => (this.spawnError = error));
    this.exited = new Promise((resolve) => {
      this.child.once('close', () => {
        this.running = false;
        process.off('exit', askToStop);
        resolve();
      });
    });
  }

  get pid(): number {
    if (this.child.pid === undefined) throw this.failure(`${this.child.spawnfile} did not start`);
    return this.child.pid;
  }

  get output(): string {
    return readFileSync(this.options.logFile, 'utf8');
  }

  /** Waits for a command that is meant to finish. */
  async succeed(summary: string): Promise<void> {
    await this.exitWithin(RUN_TIMEOUT_MS);
    if (this.child.exitCode !== 0) throw this.failure(summary);
  }

  async stop(): Promise<void> {
    this.askToStop();
    await this.exitWithin(STOP_TIMEOUT_MS);
  }

  failure(summary: string): Error {
    const cause = this.spawnError?.message ?? this.output.trim().split('\n').slice(-8).join('\n');
    return new Error(`${summary}. The full log is ${this.options.logFile}\n${cause}`);
  }

  private askToStop(): void {
    this.child.kill(this.options.stopSignal ?? 'SIGTERM');
    // A suspended process acts on no signal until it is resumed.
    this.child.kill('SIGCONT');
  }

  private async exitWithin(timeoutMs: number): Promise<void> {
    const timer = setTimeout(() => this.child.kill('SIGKILL'), timeoutMs);
    await this.exited;
    clearTimeout(timer);
  }
}
