import { setTimeout as sleep } from 'node:timers/promises';
import { Client, type Product } from '../harness';
import { bodyOf, minorOf } from '../harness/back-office';
import { allCollected, Receiver } from '../harness/events';
import type { SeededRandom } from '../harness/seeded.random';
import type { PatientClient, User } from './patient.client';
import type { Stored } from './transfer.traffic';

const PAGE = 200;
/** Deliveries lag behind a long run. They are awaited for as long as one succeeds now and then. */
const STALLED_AFTER_MS = 90_000;
/**
 * The endpoint fails one of its first tries in five, and then one in a hundred. The product rests after a failure,
 * so at the first rate it would deliver a long run's events far more slowly than they are made.
 */
const FIRST_TRIES = 1_000;

/** Another system: it follows the feed throughout, and has an endpoint that often fails. */
export class EventWatch {
  tries = 0;
  /** Only the fields that are checked, to spare a long run's memory. */
  readonly events = [];
  readonly receiver = new Receiver();
  private cursor = '';
  private readonly accepted = new Set<string>();
  private readonly unverified: string[] = [];

  constructor(
    private readonly client: PatientClient,
    private readonly admin: User,
  ) {}

  async prepare(product: Product, random: SeededRandom) {
    const { url } = await this.receiver.start();
    const admin = new Client(product.addresses, await this.admin.token());
    this.receiver.webhook = await bodyOf(admin.post('/admin/webhooks', { url }), 201);
    this.client.secrets.push(this.receiver.webhook.secret);
    this.receiver.answer = (request) => {
      // The receiver would keep every request.
      this.receiver.received.length = 0;
      this.tries += 1;
      const id = String(request.headers['webhook-id']);
      try {
        this.receiver.verified(undefined, [request]);
      } catch {
        this.unverified.push(id);
      }
      if (random.between(1, this.tries <= FIRST_TRIES ? 5 : 100) === 1)
        return random.pick([{ status: 500 }, 'hang up' as const]);
      this.accepted.add(id);
      return {};
    };
  }

  async readOn() {
    for (let isFull = true; isFull;) {
      const { body } = await this.admin.call(`/admin/events?limit=${PAGE}&cursor=${this.cursor}`);
      for (const { id, type, data } of body.items) {
        const { status, customerId, currency, legs } = data;
        this.events.push({ id, type, data: { id: data.id, status, customerId, currency, legs } });
      }
      this.cursor = body.nextCursor;
      isFull = body.items.length === PAGE;
    }
  }

  /** Once nothing moves any more. */
  async disagreements(product: Product, stored: Stored[]) {
    await allCollected(product);
    await this.readOn();
    return [
      ...this.outcomeProblems(stored),
      ...(await this.balanceProblems()),
      ...(await this.deliveryProblems(product)),
    ];
  }

  private outcomeProblems(stored: Stored[]) {
    const told = new Map<string, string[]>();
    for (const { type, data } of this.events.filter(({ type }) => type.startsWith('transaction.')))
      told.set(data.id, [...(told.get(data.id) ?? []), `${type} ${data.status}`]);
    const problems = [];
    for (const { id, status } of stored) {
      const steps = told.get(id) ?? [];
      told.delete(id);
      const ends = steps.filter((step) => /Completed|Failed/.test(step));
      if (!steps.at(-1)?.endsWith(` ${status}`) || new Set(steps).size < steps.length || ends.length > 1)
        problems.push(`wrong events: ${id} is ${status}, and had: ${steps.join(', ')}`);
    }
    return [...problems, ...[...told.keys()].map((id) => `events of no transaction: ${id}`)];
  }

  private async balanceProblems() {
    const rebuilt = new Map<string, bigint>();
    for (const { type, data } of this.events) {
      if (type === 'wallet.opened')
        rebuilt.set(
          `${data.customerId} ${data.currency}`,
          rebuilt.get(`${data.customerId} ${data.currency}`) ?? 0n,
        );
      for (const { customerId, account, amount, currency = data.currency } of data.legs ?? []) {
        const key = `${customerId ?? account} ${currency}`;
        rebuilt.set(key, (rebuilt.get(key) ?? 0n) + minorOf(amount));
      }
    }
    const accounts = (await this.admin.call('/admin/wallets/accounts')).body.items.filter(
      ({ name }) => name !== 'Customers',
    );
    return [...(await this.admin.all('/admin/wallets')), ...accounts].flatMap(
      ({ customerId, name, currency, balance }) => {
        const key = `${customerId ?? name} ${currency}`;
        const found = rebuilt.get(key) ?? (name && 0n);
        return found === minorOf(balance)
          ? []
          : `balance from events: ${key} has ${balance}, and not ${found}`;
      },
    );
  }

  private async deliveryProblems(product: Product) {
    let missing = this.events;
    for (
      let deadline = Date.now() + STALLED_AFTER_MS;
      missing.length > 0 && Date.now() < deadline;
      await sleep(500)
    ) {
      // The third try would come after five minutes, and the fourth after half an hour.
      await product.sql(
        "update events.deliveries set next_attempt_at = now() where status = 'Pending' and next_attempt_at > now() + interval '1 minute'",
      );
      const before = missing.length;
      missing = missing.filter(({ id }) => !this.accepted.has(id));
      if (missing.length < before) deadline = Date.now() + STALLED_AFTER_MS;
    }
    const known = new Set(this.events.map(({ id }) => id));
    return [
      ...missing.map(({ id }) => `never delivered: ${id}`),
      ...[...this.accepted]
        .filter((id) => !known.has(id))
        .map((id) => `delivered, and not in the feed: ${id}`),
      ...this.unverified.map((id) => `wrong signature: ${id}`),
      ...(known.size < this.events.length ? ['an event was in the feed twice'] : []),
    ];
  }
}
