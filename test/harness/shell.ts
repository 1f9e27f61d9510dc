import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { eventually } from '.';

/** A new user's shell: without what npm and Jest have put into this one. */
function cleanEnv() {
  const env = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_ENV|NODE_OPTIONS|TEST_)/.test(name),
  );
  const PATH = process.env.PATH.split(':').filter((dir) => !dir.includes('node_modules'));
  return { ...Object.fromEntries(env), PATH: PATH.join(':') };
}

/** Runs a script to its end, and answers with what it printed. A failing command fails it. */
export async function sh(script: string, cwd: string) {
  const options = { cwd, env: cleanEnv(), timeout: 900_000, maxBuffer: 64 * 2 ** 20 };
  // Node's pipes are sockets. Bash may take one for a remote login, and read the machine's bashrc.
  const args = ['--norc', '-euo', 'pipefail', '-c', script];
  try {
    return (await promisify(execFile)('bash', args, options)).stdout;
  } catch (error) {
    throw Object.assign(error, { message: `${error.message}\n${error.stdout}` });
  }
}

/** A command that keeps running, as in a terminal of its own. */
export class Terminal {
  output = '';
  private readonly child: ChildProcess;
  private readonly closed: Promise<unknown>;

  constructor(command: string, cwd: string) {
    // Through two pipes, errors and other lines could arrive in another order than they were written in.
    this.child = spawn('bash', ['-c', `exec 2>&1; ${command}`], {
      cwd,
      env: cleanEnv(),
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.child.stdout.on('data', (text) => (this.output += text));
    this.closed = once(this.child, 'close');
  }

  /** Waits for `text`, or for the command to end without it. */
  async until(text: string) {
    await eventually(() => this.child.stdout.readableEnded || expect(this.output).toContain(text), 600_000);
    expect(this.output).toContain(text);
    return this;
  }

  /** Signals the whole process group, as Ctrl-C does. */
  async stop(signal: NodeJS.Signals = 'SIGINT') {
    if (this.child.exitCode === null && this.child.signalCode === null) process.kill(-this.child.pid, signal);
    await this.closed;
  }
}
