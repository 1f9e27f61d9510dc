import { readFile } from 'node:fs/promises';
import type nodeVault from 'node-vault';
import { CoolDown } from '../cool-down';
import type { VaultSettings } from './security.settings';
import type { FlatSettings } from './setting.types';
import { persistently, statusOf, vaultClient } from './vault.client';

/** Five refused AppRole logins within 15 minutes lock the role for every replica. */
const REFUSED_LOGIN_PAUSE_MS = 300_000;

export interface Auth {
  auth: { client_token: string; lease_duration: number };
}

export function hasVaultLogin(given: FlatSettings): boolean {
  return Boolean((given.Vault__RoleId && given.Vault__SecretId) ?? given.Vault__KubernetesRole);
}

/** Gets a new token by AppRole or Kubernetes. It has a client of its own, so the token in use is never touched. */
export class VaultLogin {
  private readonly client: nodeVault.client;
  private readonly afterRefusal = new CoolDown();

  constructor(private readonly settings: VaultSettings) {
    this.client = vaultClient(settings);
  }

  logIn(): Promise<Auth> {
    return this.settings.KubernetesRole ? this.byKubernetes() : this.byAppRole();
  }

  private async byKubernetes(): Promise<Auth> {
    const { KubernetesRole: role, KubernetesTokenFile, AuthMount = 'kubernetes' } = this.settings;
    // The cluster replaces this file as its tokens expire.
    const jwt = (await readFile(KubernetesTokenFile, 'utf8')).trim();
    return persistently(() => this.client.write(`auth/${AuthMount}/login`, { role, jwt }));
  }

  private async byAppRole(): Promise<Auth> {
    const { RoleId: role_id, SecretId: secret_id, AuthMount = 'approle' } = this.settings;
    if (!this.afterRefusal.isOver) {
      throw new Error('Vault__RoleId and Vault__SecretId were refused less than five minutes ago');
    }
    try {
      return await persistently(() => this.client.write(`auth/${AuthMount}/login`, { role_id, secret_id }));
    } catch (error) {
      if (statusOf(error) === 400) this.afterRefusal.start(REFUSED_LOGIN_PAUSE_MS);
      throw error;
    }
  }
}
