import nodeVault from 'node-vault';
import { type FlatSettings, messageOf } from '@app/security';

const TIMEOUT_MS = 30_000;

export interface VaultAccess {
  address: string;
  token: string;
  namespace?: string;
  /** Of KV version 2. */
  mount?: string;
  /** The PEM certificate of a private CA. */
  ca?: string;
}

interface Version {
  data: FlatSettings;
  metadata: { version: number };
}

/** What the launcher, provisioning and tests ask of Vault. */
export class VaultAdmin {
  private readonly client: nodeVault.client;
  readonly mount: string;

  constructor({ address, token, namespace, mount = 'secret', ca }: VaultAccess) {
    // Without `strictSSL`, any VAULT_SKIP_VERIFY in the environment would turn certificate checks off.
    const requestOptions = { timeout: TIMEOUT_MS, ca, strictSSL: true };
    this.client = nodeVault({ endpoint: address, namespace, requestOptions });
    this.mount = mount;
    this.client.token = token;
  }

  /** Nothing, if nothing is there. */
  read<Answer>(path: string): Promise<Answer | undefined> {
    return this.answerOf<Answer>(path, this.client.read(path)).catch(unlessMissing);
  }

  write<Answer>(path: string, body: object = {}): Promise<Answer> {
    return this.answerOf(path, this.client.write(path, body));
  }

  /** The secrets at `wallet/<name>`. */
  async secrets(name: string): Promise<FlatSettings> {
    return (await this.latest(name))?.data ?? {};
  }

  /** Sets these keys at `wallet/<name>`, and keeps the others. It fails if someone else writes there meanwhile. */
  async setSecrets(name: string, values: FlatSettings): Promise<void> {
    const latest = await this.latest(name);
    if (Object.entries(values).every(([key, value]) => latest?.data[key] === value)) return;
    await this.write(`${this.mount}/data/wallet/${name}`, {
      data: { ...latest?.data, ...values },
      options: latest && { cas: latest.metadata.version },
    });
  }

  private async latest(name: string): Promise<Version | undefined> {
    return (await this.read<{ data: Version }>(`${this.mount}/data/wallet/${name}`))?.data;
  }

  private async answerOf<Answer>(path: string, request: Promise<unknown>): Promise<Answer> {
    try {
      return (await request) as Answer;
    } catch (error) {
      // Not the client's own error, which holds the token.
      const status = (error as { response?: { statusCode?: number } }).response?.statusCode;
      throw Object.assign(
        new Error(`Vault ${status ? 'refused' : 'cannot be reached for'} ${path}: ${messageOf(error)}`),
        { status },
      );
    }
  }
}

export function unlessMissing(error: unknown): undefined {
  if ((error as { status?: number }).status !== 404) throw error;
  return undefined;
}
