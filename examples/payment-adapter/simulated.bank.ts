import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { Incoming, Notice, Payout, PayoutResult } from './bank.client';

export interface BookEntry {
  reference: string;
  /** Negative for money that has left the operator's account. */
  amount: string;
  currency: string;
  payoutKey?: string;
}

/**
 * A bank on loopback that keeps its books in memory. It fails a payout whose destination starts with `fail`, pays
 * but then returns one with `return`, and has not finished one with `slow` when it is first asked.
 */
export class SimulatedBank {
  readonly books: BookEntry[] = [];
  readonly notices = new Map<string, Notice>();
  private readonly results = new Map<string, PayoutResult>();
  private readonly received = new Map<string, Incoming>();
  private readonly server = createServer((request, response) => {
    this.answer(request).then(
      (answer) => response.end(JSON.stringify(answer)),
      (error: unknown) => response.writeHead(400).end(String(error)),
    );
  });

  /** Answers with its address. */
  async start(port = 0): Promise<string> {
    await once(this.server.listen(port, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  /** Someone pays money in for a customer. */
  receive({ customerNumber, amount, currency }: Omit<Incoming, 'reference'>): Incoming {
    if (!customerNumber || !amount || !currency)
      throw new Error('customerNumber, amount and currency are required');
    const incoming = { reference: this.book(amount, currency), customerNumber, amount, currency };
    this.received.set(incoming.reference, incoming);
    this.notices.set(incoming.reference, { kind: 'incoming', ...incoming });
    return incoming;
  }

  /** Whoever paid it in takes it back. */
  chargeBack(incomingReference: string): Notice {
    const of = this.received.get(incomingReference);
    if (!of) throw new Error('No money came in with this reference');
    return this.notify({
      kind: 'chargeback',
      reference: this.book(`-${of.amount}`, of.currency),
      amount: of.amount,
      of,
    });
  }

  private pay(payoutKey: string, { amount, currency, destination }: Payout): PayoutResult {
    if (destination.startsWith('fail')) return { status: 'failed', reason: 'The account does not exist' };
    const reference = this.book(`-${amount}`, currency, payoutKey);
    if (destination.startsWith('return'))
      this.notify({ kind: 'return', reference: this.book(amount, currency), amount, payoutKey });
    return { status: 'paid', reference };
  }

  private async answer(request: IncomingMessage): Promise<unknown> {
    const route = `${request.method ?? ''} ${request.url ?? ''}`;
    if (route === 'GET /notices') return [...this.notices.values()];
    if (route === 'GET /books') return this.books;
    const body = (await json(request)) as Incoming & Payout;
    if (route === 'POST /incoming') return this.receive(body);
    if (route === 'POST /chargebacks') return this.chargeBack(body.reference);
    if (route === 'POST /acknowledgements') return this.notices.delete(body.reference);
    if (route !== 'POST /payouts') throw new Error('There is no such route');
    // With no key, as at a real bank, each request is a new payout.
    const key = String(request.headers['idempotency-key'] ?? randomUUID());
    const known = this.results.get(key);
    if (known && known.status !== 'pending') return known;
    const result: PayoutResult =
      !known && body.destination.startsWith('slow') ? { status: 'pending' } : this.pay(key, body);
    this.results.set(key, result);
    return result;
  }

  private book(amount: string, currency: string, payoutKey?: string): string {
    const reference = `bank-${randomUUID()}`;
    this.books.push({ reference, amount, currency, payoutKey });
    return reference;
  }

  private notify(notice: Notice): Notice {
    this.notices.set(notice.reference, notice);
    return notice;
  }
}
