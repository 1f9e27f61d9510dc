import nodeVault from 'node-vault';
import { type FlatSettings, messageOf } from '@app/security';

const TIMEOUT_MS = 30_000;

export interface VaultAccess {
  address: string;
  token: string;
  /** The PEM certificate of a private CA. */
  ca?: string;
}

/** What the launcher, provisioning and tests ask of Vault. */
export class VaultAdmin {
  private readonly client: nodeVault.client;

  constructor({ address, token, ca }: VaultAccess) {
    this.client = nodeVault({ endpoint: address, requestOptions: { timeout: TIMEOUT_MS, ca } });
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
    return (await this.read<{ data: { data: FlatSettings } }>(`secret/data/wallet/${name}`))?.data.data ?? {};
  }

  /** Sets these keys at `wallet/<name>`, and keeps the others. */
  async setSecrets(name: string, values: FlatSettings): Promise<void> {
    const present = await this.secrets(name);
    if (Object.entries(values).every(([key, value]) => present[key] === value)) return;
    await this.write(`secret/data/wallet/${name}`, { data: { ...present, ...values } });
  }

  private async answerOf<Answer>(path: string, request: Promise<unknown>): Promise<Answer> {
    try {
      return (await request) as Answer;
    } catch (error) {
      // Not the client's own error, which holds the token.
      const status = (error as { response?: { statusCode?: number } }).response?.statusCode;
      throw Object.assign(new Error(`Vault refused ${path}: ${messageOf(error)}`), { status });
    }
  }
}

export function unlessMissing(error: unknown): undefined {
  if ((error as { status?: number }).status !== 404) throw error;
  return undefined;
}
