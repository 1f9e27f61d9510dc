import { readFile } from 'node:fs/promises';
import { Logger } from '@nestjs/common';
import nodeVault from 'node-vault';
import { messageOf } from '../error.message';
import { singleFlight } from '../single-flight';
import { flatten } from './nested-settings.mapper';
import type { VaultSettings } from './security.settings';
import type { FlatSettings } from './setting.types';

const TIMEOUT_MS = 5_000;
const LONGEST_RENEWAL_WAIT_MS = 3_600_000;
/** Five refused AppRole logins within 15 minutes lock the role for every replica. */
const REFUSED_LOGIN_PAUSE_MS = 300_000;

interface Auth {
  auth: { client_token: string; lease_duration: number };
}

export function hasVaultLogin(given: FlatSettings): boolean {
  return Boolean((given.Vault__RoleId && given.Vault__SecretId) ?? given.Vault__KubernetesRole);
}

/** A login to Vault that stays alive: its token is renewed, and replaced when it can no longer be. */
export class VaultSession {
  private readonly logger = new Logger(VaultSession.name);
  private readonly client: nodeVault.client;
  private renewal?: NodeJS.Timeout;
  private fullLeaseSeconds = 0;
  private refusedAtMs = -Infinity;
  private closed = false;

  constructor(private readonly settings: VaultSettings) {
    this.client = nodeVault({
      endpoint: settings.Address,
      // Stated here because any VAULT_SKIP_VERIFY in the environment would turn certificate checks off.
      requestOptions: { timeout: TIMEOUT_MS, strictSSL: true },
    });
    // The client has just picked up VAULT_TOKEN, if there is one. Only the settings may name a token.
    this.client.token = '';
  }

  /** The latest version of a KV v2 secret under the mount `secret`, or nothing if there is none. */
  async read(path: string): Promise<FlatSettings | undefined> {
    try {
      if (!this.client.token) await this.login();
      return await this.readOnce(path).catch(async (error: unknown) => {
        if (statusOf(error) !== 403) throw error;
        await this.login();
        return this.readOnce(path);
      });
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- the client's errors hold the Vault token
      throw new Error(`secret/${path} cannot be read from Vault: ${messageOf(error)}`);
    }
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.renewal);
  }

  private async readOnce(path: string): Promise<FlatSettings | undefined> {
    try {
      const answer = (await this.client.read(`secret/data/${path}`)) as { data: { data: object } };
      return flatten(answer.data.data);
    } catch (error) {
      if (statusOf(error) === 404) return undefined;
      throw error;
    }
  }

  private readonly login = singleFlight(async (): Promise<void> => {
    this.client.token = this.settings.Token ?? '';
    if (this.settings.Token) return this.keepTokenAlive();
    const { auth } = await (this.settings.KubernetesRole ? this.kubernetesLogin() : this.appRoleLogin());
    this.client.token = auth.client_token;
    this.fullLeaseSeconds = auth.lease_duration;
    this.scheduleRenewal(auth.lease_duration);
  });

  private async keepTokenAlive(): Promise<void> {
    try {
      const self = (await this.client.tokenLookupSelf()) as { data: { ttl: number; renewable: boolean } };
      if (self.data.renewable) this.scheduleRenewal(self.data.ttl);
    } catch (error) {
      // No renewal is due now. Without a token the next read logs in, and so schedules one.
      this.client.token = '';
      throw error;
    }
  }

  private async kubernetesLogin(): Promise<Auth> {
    const { KubernetesRole: role, KubernetesTokenFile, AuthMount = 'kubernetes' } = this.settings;
    // The cluster replaces this file as its tokens expire.
    const jwt = (await readFile(KubernetesTokenFile, 'utf8')).trim();
    return (await this.client.write(`auth/${AuthMount}/login`, { role, jwt })) as Auth;
  }

  private async appRoleLogin(): Promise<Auth> {
    const { RoleId: role_id, SecretId: secret_id, AuthMount = 'approle' } = this.settings;
    if (Date.now() - this.refusedAtMs < REFUSED_LOGIN_PAUSE_MS) {
      throw new Error('Vault__RoleId and Vault__SecretId were refused less than five minutes ago');
    }
    try {
      return (await this.client.write(`auth/${AuthMount}/login`, { role_id, secret_id })) as Auth;
    } catch (error) {
      if (statusOf(error) === 400) this.refusedAtMs = Date.now();
      throw error;
    }
  }

  private scheduleRenewal(leaseSeconds: number): void {
    clearTimeout(this.renewal);
    if (leaseSeconds <= 0 || this.closed) return;
    const waitMs = Math.min(leaseSeconds * 500, LONGEST_RENEWAL_WAIT_MS);
    this.renewal = setTimeout(() => {
      this.renew().catch((error: unknown) => {
        this.logger.warn(`The Vault login lapsed; the next reload tries again: ${messageOf(error)}`);
      });
    }, waitMs).unref();
  }

  private async renew(): Promise<void> {
    const renewed = (await this.client.tokenRenewSelf().catch(() => undefined)) as Auth | undefined;
    const leaseSeconds = renewed?.auth.lease_duration ?? 0;
    // A lease that comes back shorter has met the token's maximum life.
    if (leaseSeconds > 0 && leaseSeconds >= this.fullLeaseSeconds) this.scheduleRenewal(leaseSeconds);
    else await this.login();
  }
}

function statusOf(error: unknown): number | undefined {
  return (error as { response?: { statusCode?: number } }).response?.statusCode;
}
