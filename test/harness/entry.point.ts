import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppProcess, freePorts } from '@app/dev-stack';

/** Runs built apps as an operator would, in an empty folder and with only the given environment. */
export function entryPoints() {
  const started: { child: AppProcess; dir: string }[] = [];
  afterEach(async () => {
    for (const { child, dir } of started.splice(0)) {
      await child.stop();
      rmSync(dir, { recursive: true });
    }
  });

  /** Resolves once the process serves, or has ended with `exitCode`. */
  return async (apps: string[], settings: NodeJS.ProcessEnv, files: Record<string, string | Buffer> = {}) => {
    const dir = mkdtempSync(join(tmpdir(), 'wallet-entry-'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, name), content);
    const [Gateway__Port, Private__Port] = (await freePorts(2)).map(String);
    const env = { Gateway__Host: '127.0.0.1', Gateway__Port, Private__Port, ...settings };
    const logFile = join(dir, 'output');
    const child = new AppProcess(apps, { env, cwd: dir, logFile });
    started.push({ child, dir });
    const exitCode = await child.ready.then(
      () => undefined,
      () => child.exited,
    );
    const output = () => readFileSync(logFile, 'utf8');
    const reasons = [...output().matchAll(/^ {2}- (.*)$/gm)].map(([, reason]) => reason);
    return { child, env, exitCode, output, reasons, files: readdirSync(dir) };
  };
}
