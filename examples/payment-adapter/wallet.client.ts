import { type Answer, call } from './http.client';

export interface Transaction {
  id: string;
  amount: string;
  currency: string;
  destination: string;
}

interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface WalletAccess {
  /** The private listener of the transaction module. */
  url: string;
  /** That of the events module. */
  eventsUrl: string;
  keycloakUrl: string;
  clientId: string;
  clientSecret: string;
}

function feedFromNow(): string {
  return `type=transaction.processing&from=${new Date().toISOString()}`;
}

/** The adapter's routes, called as `payments-client`. */
export class WalletClient {
  private token = { value: '', renewAtMs: 0 };
  private feedQuery = feedFromNow();

  constructor(private readonly access: WalletAccess) {}

  /** Every withdrawal that waits for its payout. */
  async *processing(): AsyncGenerator<string> {
    for (let cursor: string | null = ''; cursor !== null;) {
      const path: string = `transactions?type=Withdrawal&status=Processing&order=oldest&cursor=${cursor}`;
      const { body } = await this.send<Page<Transaction>>(this.access.url, path);
      yield* body.items.map(({ id }) => id);
      cursor = body.nextCursor;
    }
  }

  /** The withdrawals that have begun to wait since the last call. */
  async newlyProcessing(): Promise<string[]> {
    const { feedQuery } = this;
    // After an error the feed is read from now on: what lies between is in the list.
    this.feedQuery = feedFromNow();
    const { body } = await this.send<Page<{ data: Transaction }>>(
      this.access.eventsUrl,
      `events?${feedQuery}`,
    );
    this.feedQuery = `cursor=${body.nextCursor ?? ''}`;
    return body.items.map(({ data }) => data.id);
  }

  post(path: string, body: object, expected: number[]): Promise<Answer<Transaction>> {
    return this.send(this.access.url, `transactions${path}`, body, expected);
  }

  private async send<Body>(
    url: string,
    path: string,
    body?: object,
    expected?: number[],
  ): Promise<Answer<Body>> {
    const headers = { authorization: `Bearer ${await this.accessToken()}` };
    return call(`${url}/api/v1/internal/${path}`, { body, headers, expected });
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
