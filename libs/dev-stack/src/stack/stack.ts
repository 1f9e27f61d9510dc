import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Teardown, vaultNameOf } from '@app/platform';
import { Plan, provision, type ProvisionTarget, VaultAdmin, type WebOrigins } from '@app/provisioning';
import type { FlatSettings } from '@app/security';
import { privateDir, randomSecret, readJson, writeJson } from '../host/private.files';
import type { OnProgress, TlsFiles } from '../host/server.launcher';
import { requireTools, type Tool } from '../host/tool.check';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { keycloakTools } from '../keycloak/keycloak.installer';
import { Deployment } from '../launch/deployment';
import {
  APP_NAMES,
  type AppName,
  freeLayout,
  type Layout,
  perApp,
  TOPOLOGIES,
} from '../launch/product.layout';
import { seed, type SeededLogin } from '../launch/seeder';
import { MAIL_FROM, type MailCatcher, startMailCatcher } from '../mail/mail.catcher';
import { vaultTools } from '../vault/vault.installer';
import { issueCertificates } from './private.ca';
import { type Servers, startServers } from './stack.servers';

export interface StackOptions {
  /** Where its data is kept, and the ports that go with that. By default a throw-away folder and free ports. */
  lasting?: { dataDir: string; layout: Layout };
  /** Runs the apps with `NODE_ENV=production`, and all HTTP over TLS with a private CA. */
  production?: boolean;
  staffSecondFactor?: boolean;
  webOrigins?: WebOrigins;
  brand?: ProvisionTarget['brand'];
  onProgress?: OnProgress;
}

/** The services on real Keycloak, Vault, Redis and PostgreSQL, each let into Vault by its own AppRole. */
export class Stack extends Deployment {
  readonly keycloak: KeycloakAdmin;
  readonly vault: VaultAdmin;
  private readonly secretIds: Record<AppName, string>;
  private isThrowAway = false;

  private constructor(
    dir: string,
    { urls }: Layout,
    readonly servers: Servers,
    readonly mail: MailCatcher,
    readonly tls: TlsFiles | undefined,
    private readonly teardown: Teardown,
  ) {
    const { baseUrl, admin } = servers.keycloak.current;
    super(dir, TOPOLOGIES.split, {
      ...urls,
      identity: { baseUrl, admin },
      databaseUrl: servers.postgres.current.url,
      logFile: join(dir, 'product.log'),
      ca: servers.vault.current.access.ca,
    });
    this.vault = new VaultAdmin(servers.vault.current.access);
    this.keycloak = new KeycloakAdmin({ baseUrl, ...admin, ca: this.ca });
    // An earlier version's file lacks the apps that came later.
    const file = join(dir, 'secret-ids.json');
    this.secretIds = { ...perApp(randomSecret), ...(readJson(file) as object | undefined) };
    writeJson(file, this.secretIds);
  }

  /** Starts and provisions the servers. No app runs yet. */
  static async create({
    lasting,
    production,
    staffSecondFactor = false,
    webOrigins,
    brand,
    onProgress,
  }: StackOptions = {}): Promise<Stack> {
    const forTls: Tool[] = production ? ['openssl'] : [];
    requireTools([...keycloakTools(), ...vaultTools(), 'redis-server', ...forTls]);
    const dataDir = privateDir(lasting?.dataDir ?? mkdtempSync(join(tmpdir(), 'wallet-stack-')));
    const teardown = new Teardown();
    try {
      const layout = lasting?.layout ?? (await freeLayout(TOPOLOGIES.split, production ? 'https' : 'http'));
      const tls = production ? issueCertificates(dataDir) : undefined;
      // A throw-away stack's servers take Ctrl-C themselves: no later start would find and stop them.
      const detached = lasting !== undefined;
      const servers = await startServers(layout, { dataDir, tls, onProgress, detached }, teardown);
      const mail = await startMailCatcher();
      teardown.add(() => mail.stop());
      const stack = new Stack(dataDir, layout, servers, mail, tls, teardown);
      onProgress?.('Provisioning Keycloak, Vault and PostgreSQL');
      await stack.provision({ staffSecondFactor, webOrigins, brand });
      // Only now, so that a failed start leaves the logs that its error names.
      stack.isThrowAway = !lasting;
      return stack;
    } catch (error) {
      await teardown.run();
      throw error;
    }
  }

  /** The PEM certificate of the private CA, in production mode. */
  get ca(): string | undefined {
    return this.addresses.ca;
  }

  async provision(more: Partial<ProvisionTarget> = {}, plan = new Plan()): Promise<Plan> {
    const secretIds = Object.fromEntries(APP_NAMES.map((app) => [vaultNameOf(app), this.secretIds[app]]));
    const target = {
      keycloak: this.keycloak,
      vault: this.vault,
      databaseUrl: this.addresses.databaseUrl,
      redisUrl: this.servers.redis.current.url,
      mail: { url: this.mail.url, from: MAIL_FROM },
      development: { secretIds },
    };
    await provision({ ...target, ...more }, plan);
    return plan;
  }

  /** Makes the development logins, once the apps run. */
  seed(password: string): Promise<SeededLogin[]> {
    const { identity, privateUrls: urls } = this.addresses;
    return seed({ admin: this.keycloak, keycloakUrl: identity.baseUrl, urls, password, ca: this.ca });
  }

  protected componentSettings(app: AppName): FlatSettings {
    return {
      Vault__Enabled: 'true',
      Vault__Address: this.servers.vault.current.access.address,
      Vault__RoleId: vaultNameOf(app),
      Vault__SecretId: this.secretIds[app],
      ...(this.tls && {
        NODE_ENV: 'production',
        NODE_EXTRA_CA_CERTS: this.tls.caFile,
        Tls__CertFile: this.tls.certFile,
        Tls__KeyFile: this.tls.keyFile,
      }),
    };
  }

  protected async stopComponents(): Promise<void> {
    await this.teardown.run();
    if (this.isThrowAway) rmSync(this.dir, { recursive: true, force: true });
  }
}
