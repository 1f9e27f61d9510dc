import { Logger } from '@nestjs/common';
import type nodeVault from 'node-vault';
import { messageOf } from '../error.message';
import { singleFlight } from '../single-flight';
import { flatten } from './nested-settings.mapper';
import type { VaultSettings } from './security.settings';
import type { FlatSettings } from './setting.types';
import { mayPass, persistently, statusOf, vaultClient } from './vault.client';
import { type Auth, VaultLogin } from './vault.login';

const LONGEST_RENEWAL_WAIT_MS = 3_600_000;
const SHORTEST_RETRY_WAIT_MS = 250;
const LONGEST_RETRY_WAIT_MS = 10_000;

interface Mount {
  data?: { type: string; options?: { version?: string } | null };
}

/**
 * A login to Vault that stays alive: its token is renewed, and replaced when it can no longer be. A token is given
 * up only for a new one, since a SecretID may have been good for a single login.
 */
export class VaultSession {
  readonly mount: string;
  private readonly logger = new Logger(VaultSession.name);
  private readonly client: nodeVault.client;
  private readonly credentials: VaultLogin;
  private renewal?: NodeJS.Timeout;
  private fullLeaseSeconds = 0;
  private expiresAtMs = 0;
  private isRenewalFailing = false;
  private closed = false;

  constructor(readonly settings: VaultSettings) {
    this.mount = settings.Mount;
    this.client = vaultClient(settings);
    this.credentials = new VaultLogin(settings);
  }

  /** The latest version of a KV v2 secret, or nothing if there is none. */
  async read(path: string): Promise<FlatSettings | undefined> {
    try {
      if (!this.client.token) await this.login();
      return await this.readOnce(path).catch(async (error: unknown) => {
        if (statusOf(error) !== 403) throw error;
        // The token may have lapsed, or the policy may be at fault.
        await this.login().catch((refusal: unknown) => {
          this.logger.warn(`A new login to Vault failed: ${messageOf(refusal)}`);
          throw error;
        });
        return this.readOnce(path);
      });
    } catch (error) {
      const isDenied = statusOf(error) === 403 && this.client.token !== '';
      const advice = isDenied ? `; ${(await this.mountFault()) ?? 'check the policies of this login'}` : '';
      const cause = messageOf(error).replace(/\s+/g, ' ').trim() + advice;
      // eslint-disable-next-line preserve-caught-error -- the client's errors hold the Vault token
      throw new Error(`${this.mount}/${path} cannot be read from Vault: ${cause}`);
    }
  }

  /** For when no path had a secret, which is also how a wrong mount looks. */
  async whyEmpty(paths: string[]): Promise<string> {
    const cause = (await this.mountFault()) ?? 'none has been written there';
    return `Vault has no secrets at ${paths.join(' or ')} in ${this.mount}: ${cause}`;
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.renewal);
  }

  private async readOnce(path: string): Promise<FlatSettings | undefined> {
    try {
      const answer = await persistently<{ data: { data: object } }>(() =>
        this.client.read(`${this.mount}/data/${path}`),
      );
      return flatten(answer.data.data);
    } catch (error) {
      if (statusOf(error) === 404) return undefined;
      throw error;
    }
  }

  /** Any token that may use a mount may also ask what it is. */
  private async mountFault(): Promise<string | undefined> {
    const { mount } = this;
    const { data } = (await this.client.read(`sys/internal/ui/mounts/${mount}`).catch(() => ({}))) as Mount;
    if (!data) return `this login sees no mount named ${mount} (see Vault__Mount and Vault__Namespace)`;
    if (data.type !== 'kv') return `the mount ${mount} is not of the type kv (see Vault__Mount)`;
    if (data.options?.version === '2') return undefined;
    return `the mount ${mount} is KV version 1, and version 2 is needed ("vault kv enable-versioning ${mount}")`;
  }

  private readonly login = singleFlight(async (): Promise<void> => {
    if (this.settings.Token) return this.adoptToken(this.settings.Token);
    const { auth } = await this.credentials.logIn();
    this.client.token = auth.client_token;
    this.fullLeaseSeconds = auth.lease_duration;
    this.leased(auth.lease_duration);
  });

  private async adoptToken(token: string): Promise<void> {
    this.client.token = token;
    try {
      const { data } = await persistently<{ data: { ttl: number; renewable: boolean } }>(() =>
        this.client.tokenLookupSelf(),
      );
      this.leased(data.renewable ? data.ttl : 0);
    } catch (error) {
      // Without a token the next read logs in, and so schedules a renewal.
      this.client.token = '';
      throw error;
    }
  }

  private leased(seconds: number): void {
    this.isRenewalFailing = false;
    this.expiresAtMs = performance.now() + seconds * 1000;
    clearTimeout(this.renewal);
    if (seconds > 0) this.renewAfter(Math.min(seconds * 500, LONGEST_RENEWAL_WAIT_MS));
  }

  private renewAfter(waitMs: number): void {
    clearTimeout(this.renewal);
    if (this.closed) return;
    this.renewal = setTimeout(() => {
      this.renew().catch((error: unknown) => {
        this.logger.warn(`The Vault login lapsed; the next reload tries again: ${messageOf(error)}`);
      });
    }, waitMs).unref();
  }

  private async renew(): Promise<void> {
    try {
      const { auth } = (await this.client.tokenRenewSelf()) as Auth;
      // A lease that comes back shorter has met the token's maximum life.
      if (auth.lease_duration > 0 && auth.lease_duration >= this.fullLeaseSeconds) {
        this.leased(auth.lease_duration);
        return;
      }
    } catch (error) {
      const waitMs = Math.min((this.expiresAtMs - performance.now()) / 4, LONGEST_RETRY_WAIT_MS);
      if (mayPass(error) && waitMs >= SHORTEST_RETRY_WAIT_MS) {
        if (!this.isRenewalFailing)
          this.logger.warn(
            `The Vault token was not renewed, and is kept for another try: ${messageOf(error)}`,
          );
        this.isRenewalFailing = true;
        this.renewAfter(waitMs);
        return;
      }
    }
    await this.login();
  }
}
