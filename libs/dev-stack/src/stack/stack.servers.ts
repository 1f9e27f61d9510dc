import type { Teardown } from '@app/platform';
import { freePorts } from '../host/port.probe';
import type { OnProgress, RunningServer, ServerOptions, TlsFiles } from '../host/server.launcher';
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

interface CommonOptions extends ServerOptions {
  tls?: TlsFiles;
  onProgress?: OnProgress;
}

/** The quick ones first, so that their failures do not wait for Keycloak. */
export async function startServers(
  layout: Layout,
  options: CommonOptions,
  teardown: Teardown,
): Promise<Servers> {
  async function hold<Running extends RunningServer>(
    launch: () => Promise<Running>,
  ): Promise<ServerHandle<Running>> {
    const handle = new ServerHandle(await launch(), launch);
    teardown.add(() => handle.stop());
    return handle;
  }

  options.onProgress?.('Starting PostgreSQL and Redis');
  const [postgresPort, redisPort = 0] = await freePorts(2);
  return {
    postgres: await hold(() => startPostgres({ ...options, port: postgresPort })),
    redis: await hold(() => startRedis({ ...options, port: redisPort })),
    vault: await hold(() => startVault({ ...options, port: layout.vaultPort })),
    keycloak: await hold(() => startKeycloak({ ...options, ...identityAddresses(layout) })),
  };
}
