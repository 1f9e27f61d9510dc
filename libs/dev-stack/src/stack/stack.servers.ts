import type { Teardown } from '@app/platform';
import { freePorts } from '../host/port.probe';
import type { OnProgress, RunningServer, TlsFiles } from '../host/server.launcher';
import { type RunningKeycloak, startKeycloak } from '../keycloak/keycloak.launcher';
import { identityAddresses, type Layout } from '../launch/product.layout';
import { type RunningPostgres, startPostgres } from '../postgres/postgres.launcher';
import { type RunningRedis, startRedis } from '../redis/redis.launcher';
import { type RunningVault, startVault } from '../vault/vault.launcher';
import { ServerHandle } from './server.handle';

export interface Servers {
  postgres: ServerHandle<RunningPostgres>;
  redis: ServerHandle<RunningRedis>;
  vault: ServerHandle<RunningVault>;
  keycloak: ServerHandle<RunningKeycloak>;
}

interface ServerOptions {
  dataDir: string;
  tls?: TlsFiles;
  onProgress?: OnProgress;
}

/** The quick ones first, so that their failures do not wait for Keycloak. */
export async function startServers(
  layout: Layout,
  options: ServerOptions,
  teardown: Teardown,
): Promise<Servers> {
  const { dataDir, onProgress } = options;
  async function hold<Running extends RunningServer>(
    launch: () => Promise<Running>,
  ): Promise<ServerHandle<Running>> {
    const handle = new ServerHandle(await launch(), launch);
    teardown.add(() => handle.stop());
    return handle;
  }

  onProgress?.('Starting PostgreSQL and Redis');
  const [postgresPort, redisPort = 0] = await freePorts(2);
  return {
    postgres: await hold(() => startPostgres({ dataDir, port: postgresPort })),
    redis: await hold(() => startRedis({ dataDir, port: redisPort })),
    vault: await hold(() => startVault({ ...options, port: layout.vaultPort })),
    keycloak: await hold(() => startKeycloak({ ...options, ...identityAddresses(layout) })),
  };
}
