import { call } from './http.client';

export interface Payout {
  amount: string;
  currency: string;
  destination: string;
}

export type PayoutResult =
  { status: 'paid'; reference: string } | { status: 'failed'; reason: string } | { status: 'pending' };

export interface Incoming {
  reference: string;
  customerNumber: string;
  amount: string;
  currency: string;
}

/** Money that the bank has moved by itself. It repeats each notice until that is acknowledged. */
export type Notice =
  | ({ kind: 'incoming' } & Incoming)
  | { kind: 'chargeback'; reference: string; amount: string; of: Incoming }
  | { kind: 'return'; reference: string; amount: string; payoutKey: string };

/** The one file to rewrite for a real bank. */
export class BankClient {
  constructor(private readonly url: string) {}

  async pay(key: string, payout: Payout): Promise<PayoutResult> {
    return (
      await call<PayoutResult>(`${this.url}/payouts`, { body: payout, headers: { 'idempotency-key': key } })
    ).body;
  }

  async notices(): Promise<Notice[]> {
    return (await call<Notice[]>(`${this.url}/notices`)).body;
  }

  async acknowledge(reference: string): Promise<void> {
    await call(`${this.url}/acknowledgements`, { body: { reference } });
  }
}
