import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK } from '../host/port.probe';
import { privateDir, randomSecret, remembered } from '../host/private.files';
import { clearPlace, launchServer, type RunningServer, type ServerOptions } from '../host/server.launcher';
import { requireTools } from '../host/tool.check';

export interface RunningRedis extends RunningServer {
  url: string;
}

/** It keeps nothing on disk, so every start is an empty one. */
export async function startRedis({
  dataDir,
  port,
  detached,
}: ServerOptions & { port: number }): Promise<RunningRedis> {
  requireTools(['redis-server']);
  const place = { name: 'Redis', home: privateDir(dataDir, 'redis'), port };
  await clearPlace(place);

  const password = remembered(join(place.home, 'password.json'), randomSecret);
  // A file, since anyone can read a command line. Left alone, Redis would also rewrite that line.
  const settings = [
    `bind ${LOOPBACK}`,
    `port ${port}`,
    `requirepass ${password}`,
    'save ""',
    'set-proc-title no',
  ];
  const configFile = join(place.home, 'redis.conf');
  writeFileSync(configFile, settings.join('\n'), { mode: 0o600 });
  const server = await launchServer(place, {
    command: 'redis-server',
    args: [configFile],
    detached,
    isReady: (output) => output.includes('Ready to accept connections'),
  });
  return { ...server, url: `redis://:${password}@${LOOPBACK}:${port}` };
}
