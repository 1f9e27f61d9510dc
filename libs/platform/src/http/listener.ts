import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { SettingsError } from '@app/security';
import type { Teardown } from '../teardown';

const MAX_CONNECTIONS = 10_000;
const FINISH_REQUESTS_WITHIN_MS = 20_000;
const CLOSE_IDLE_EVERY_MS = 50;

export interface ListenAddress {
  host: string;
  port: number;
  /** The setting that holds the port. */
  setting: string;
}

/** Listens until teardown, which lets the requests in flight finish. */
export async function listen(
  app: NestFastifyApplication,
  { host, port, setting }: ListenAddress,
  teardown: Teardown,
): Promise<void> {
  const server = app.getHttpServer();
  server.maxConnections = MAX_CONNECTIONS;
  teardown.add(async () => {
    // A keep-alive connection that was busy when the listener closed would otherwise stay open.
    const sweep = setInterval(() => server.closeIdleConnections(), CLOSE_IDLE_EVERY_MS);
    const deadline = setTimeout(() => server.closeAllConnections(), FINISH_REQUESTS_WITHIN_MS);
    await app.close();
    clearInterval(sweep);
    clearTimeout(deadline);
  });
  try {
    await app.listen(port, host);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const fault = code === 'EACCES' ? 'needs privileges that this user lacks' : 'is already in use';
    throw new SettingsError([`Port ${port} ${fault}: free it, or set ${setting} to another`]);
  }
}
