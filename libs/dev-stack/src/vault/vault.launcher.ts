import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type VaultAccess, VaultAdmin } from '@app/provisioning';
import { pollUntil } from '../host/condition.poller';
import { freePort, LOOPBACK } from '../host/port.probe';
import { privateDir, readJson, writeJson } from '../host/private.files';
import {
  clearPlace,
  launchServer,
  type OnProgress,
  type RunningServer,
  type ServerOptions,
  type TlsFiles,
} from '../host/server.launcher';
import { installVault } from './vault.installer';

const ELECTED_WITHIN_MS = 60_000;

export interface VaultOptions extends ServerOptions {
  port: number;
  tls?: TlsFiles;
  onProgress?: OnProgress;
}

export interface RunningVault extends RunningServer {
  /** With the root token. */
  access: VaultAccess;
  keysFile: string;
  seal(): Promise<void>;
  unseal(): Promise<void>;
}

interface Keys {
  keys: [string];
  root_token: string;
}

/** A Raft cluster of one, which is the only storage on disk that both OpenBao and Vault have. */
async function configOf(storageDir: string, address: string, tls?: TlsFiles): Promise<object> {
  const security = tls ? { tls_cert_file: tls.certFile, tls_key_file: tls.keyFile } : { tls_disable: true };
  const cluster = `${LOOPBACK}:${await freePort()}`;
  return {
    storage: { raft: { path: privateDir(storageDir), node_id: 'only', performance_multiplier: '1' } },
    listener: { tcp: { address: new URL(address).host, cluster_address: cluster, ...security } },
    api_addr: address,
    cluster_addr: `https://${cluster}`,
    disable_mlock: true,
  };
}

async function unsealWith(vault: VaultAdmin, key: string): Promise<void> {
  await vault.write('sys/unseal', { key });
  const isActive = async (): Promise<boolean> => {
    const health = await vault
      .read<{ standby: boolean; sealed: boolean }>('sys/health')
      .catch(() => undefined);
    return health?.standby === false && !health.sealed;
  };
  if (!(await pollUntil(isActive, { timeoutMs: ELECTED_WITHIN_MS, intervalMs: 100 }))) {
    throw new Error('Vault was unsealed, and did not become active.');
  }
}

/** Not in development mode, which would forget its secrets. The unseal key lies beside the data. */
export async function startVault(options: VaultOptions): Promise<RunningVault> {
  const { port, tls, onProgress } = options;
  const home = privateDir(options.dataDir, 'vault');
  const command = await installVault(join(home, 'install.log'), onProgress);
  const place = { name: 'Vault', home, port, setting: 'Dev__VaultPort' };
  await clearPlace(place);

  const keysFile = join(home, 'keys.json');
  const storageDir = join(home, 'storage');
  // What an interrupted first start left cannot be opened.
  if (!existsSync(keysFile)) rmSync(storageDir, { recursive: true, force: true });
  const address = `${tls ? 'https' : 'http'}://${LOOPBACK}:${port}`;
  writeJson(join(home, 'config.json'), await configOf(storageDir, address, tls));

  onProgress?.(`Starting Vault on port ${port}`);
  const ca = tls && readFileSync(tls.caFile, 'utf8');
  const anonymous = new VaultAdmin({ address, ca, token: '' });
  const server = await launchServer(place, {
    command,
    detached: options.detached,
    args: ['server', `-config=${join(home, 'config.json')}`],
    // The caller's own VAULT_ and BAO_ variables are meant for another server.
    env: { PATH: process.env.PATH, HOME: home },
    isReady: () => anonymous.read('sys/seal-status').then(Boolean, () => false),
  });

  try {
    if (!existsSync(keysFile)) {
      writeJson(keysFile, await anonymous.write('sys/init', { secret_shares: 1, secret_threshold: 1 }));
    }
    const { keys, root_token: token } = readJson(keysFile) as Keys;
    const access = { address, ca, token };
    const unseal = (): Promise<void> => unsealWith(anonymous, keys[0]);
    await unseal();
    return { ...server, access, keysFile, unseal, seal: () => new VaultAdmin(access).write('sys/seal') };
  } catch (error) {
    await server.stop();
    throw error;
  }
}
