import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { FlatSettings } from '@app/security';
import { type EmbeddedComponents, useEmbeddedComponents } from '../embedded/components.client';
import { installOnce } from '../host/directory.installer';
import { randomSecret } from '../host/private.files';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { ensureCluster } from '../postgres/cluster.initializer';
import { Deployment } from './deployment';
import { type AppUrls, freeLayout, identityAddresses, type Topology } from './product.layout';
import { bothWebAppsAt, webDefaults } from './web.defaults';

/** The sandboxes of one test run copy an empty cluster, in a tenth of the time that making one takes. */
export async function copyEmptyCluster(runDir: string, dataDir: string): Promise<void> {
  const empty = await installOnce(join(runDir, 'empty-data'), (scratch) =>
    ensureCluster(scratch).then(() => scratch),
  );
  mkdirSync(dirname(dataDir), { recursive: true });
  // Node's own copy would not keep the cluster's owner.
  await promisify(execFile)('cp', ['-Rp', empty, dataDir]);
}

/** A throw-away product for tests and benchmarks: real processes on embedded components, and free ports. */
export class Sandbox extends Deployment {
  private readonly encryptionKey = randomSecret();
  private web: FlatSettings = {};

  private constructor(
    dir: string,
    topology: Topology,
    urls: AppUrls,
    private readonly components: EmbeddedComponents,
  ) {
    const { identity, databaseUrl } = components as Required<EmbeddedComponents>;
    super(dir, topology, { ...urls, identity, databaseUrl, logFile: join(dir, 'product.log') });
  }

  /** Starts the components and chooses the ports. No app runs yet. With `databaseUrl`, no PostgreSQL is started. */
  static async create(topology: Topology, databaseUrl?: string): Promise<Sandbox> {
    const dir = mkdtempSync(join(tmpdir(), 'wallet-sandbox-'));
    const [dataDir, runDir] = [join(dir, 'data'), process.env.TEST_RUN_DIR];
    if (runDir && databaseUrl === undefined) await copyEmptyCluster(runDir, dataDir);
    const layout = await freeLayout(topology);
    const components = await useEmbeddedComponents({
      dataDir,
      database: databaseUrl === undefined,
      identity: identityAddresses(layout),
    });
    const sandbox = new Sandbox(dir, topology, layout.urls, {
      ...components,
      databaseUrl: databaseUrl ?? components.databaseUrl,
    });
    const { gatewayUrl, identity } = sandbox.addresses;
    const admin = new KeycloakAdmin({ baseUrl: identity.baseUrl, ...identity.admin });
    sandbox.web = await webDefaults(bothWebAppsAt(gatewayUrl), identityAddresses(layout), admin);
    return sandbox;
  }

  protected componentSettings(): FlatSettings {
    const { identity, databaseUrl } = this.addresses;
    return {
      ...this.web,
      Database__ConnectionString: databaseUrl,
      EncryptionKey: this.encryptionKey,
      Dev__KeycloakAdminUser: identity.admin.username,
      Dev__KeycloakAdminPassword: identity.admin.password,
    };
  }

  protected async stopComponents(): Promise<void> {
    await this.components.release();
    rmSync(this.dir, { recursive: true, force: true });
  }
}
