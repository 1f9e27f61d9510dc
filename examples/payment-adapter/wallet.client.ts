import { type Answer, call } from './http.client';

export interface Transaction {
  id: string;
  amount: string;
  currency: string;
  destination: string;
}

export interface WalletAccess {
  /** The private listener of the transaction module. */
  url: string;
  keycloakUrl: string;
  clientId: string;
  clientSecret: string;
}

/** The adapter's routes, called as `payments-client`. */
export class WalletClient {
  private token = { value: '', renewAtMs: 0 };

  constructor(private readonly access: WalletAccess) {}

  async *processing(): AsyncGenerator<Transaction> {
    for (let cursor: string | null = ''; cursor !== null;) {
      const path: string = `?type=Withdrawal&status=Processing&order=oldest&cursor=${cursor}`;
      const { body } = await this.send<{ items: Transaction[]; nextCursor: string | null }>(path);
      yield* body.items;
      cursor = body.nextCursor;
    }
  }

  post(path: string, body: object, expected: number[]): Promise<Answer<Transaction>> {
    return this.send(path, body, expected);
  }

  private async send<Body>(path: string, body?: object, expected?: number[]): Promise<Answer<Body>> {
    const headers = { authorization: `Bearer ${await this.accessToken()}` };
    return call(`${this.access.url}/api/v1/internal/transactions${path}`, { body, headers, expected });
  }

  private async accessToken(): Promise<string> {
    if (Date.now() < this.token.renewAtMs) return this.token.value;
    const { keycloakUrl, clientId, clientSecret } = this.access;
    const form = new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: clientId,
      client_secret: clientSecret,
    });
    const { body } = await call<{ access_token: string; expires_in: number }>(
      `${keycloakUrl}/realms/wallet-realm/protocol/openid-connect/token`,
      { body: form },
    );
    this.token = { value: body.access_token, renewAtMs: Date.now() + (body.expires_in * 1000) / 2 };
    return this.token.value;
  }
}
