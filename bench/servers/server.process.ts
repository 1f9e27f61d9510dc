import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePort } from '@app/dev-stack';
import type { Teardown } from '@app/platform';

/** Starts a `*.server` file of this folder as a process of its own, and answers with its URL. */
export async function startServer(name: string, env: NodeJS.ProcessEnv, teardown: Teardown): Promise<string> {
  const port = await freePort();
  const child = fork(join(__dirname, `${name}.server.js`), {
    cwd: __dirname,
    env: { ...env, PORT: String(port) },
  });
  teardown.add(() => child.kill());
  await once(child, 'message', { signal: AbortSignal.timeout(30_000) });
  return `http://127.0.0.1:${port}`;
}

/** The other end: runs `listen` in that process, which ends with its parent. */
export function serve(listen: (port: number, host: string) => Promise<unknown>): void {
  process.on('disconnect', () => process.exit());
  void listen(Number(process.env.PORT), '127.0.0.1').then(() => process.send?.('ready'));
}
