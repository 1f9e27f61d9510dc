import { setTimeout as sleep } from 'node:timers/promises';
import { Client, eventually, type Product } from '../harness';
import { bodyOf, minorOf } from '../harness/back-office';
import { allCollected, Receiver } from '../harness/events';
import type { SeededRandom } from '../harness/seeded.random';
import { type PatientClient, User } from './patient.client';

const PAGE = 200;
const DELIVERED_WITHIN_MS = 300_000;

/** Another system: it follows the feed throughout, and has an endpoint that fails one time in five. */
export class EventWatch {
  readonly events = [];
  readonly receiver = new Receiver();
  private readonly admin: User;
  private cursor = '';
  private readonly accepted = new Set<string>();
  private readonly unverified: string[] = [];

  constructor(private readonly client: PatientClient) {
    this.admin = new User(client);
  }

  async prepare(product: Product, random: SeededRandom) {
    await product.keycloak.ensureUser({ ...this.admin.person, roles: ['wf-admin'] });
    const { url } = await this.receiver.start();
    const admin = new Client(product.addresses, await this.admin.token());
    this.receiver.webhook = await bodyOf(admin.post('/admin/webhooks', { url }), 201);
    this.client.secrets.push(this.receiver.webhook.secret);
    this.receiver.answer = (request) => {
      const id = String(request.headers['webhook-id']);
      try {
        this.receiver.verified(undefined, [request]);
      } catch {
        this.unverified.push(id);
      }
      if (random.between(1, 5) === 1) return random.pick([{ status: 500 }, 'hang up' as const]);
      this.accepted.add(id);
      return {};
    };
  }

  async readOn() {
    for (let isFull = true; isFull;) {
      const { body } = await this.admin.call(`/admin/events?limit=${PAGE}&cursor=${this.cursor}`);
      this.events.push(...body.items);
      this.cursor = body.nextCursor;
      isFull = body.items.length === PAGE;
    }
    await sleep(200);
  }

  /** Once nothing moves any more. */
  async disagreements(product: Product) {
    await allCollected(product);
    await this.readOn();
    return [
      ...(await this.outcomeProblems()),
      ...(await this.balanceProblems()),
      ...(await this.deliveryProblems(product)),
    ];
  }

  private async outcomeProblems() {
    const told = new Map<string, string[]>();
    for (const { type, data } of this.events.filter(({ type }) => type.startsWith('transaction.')))
      told.set(data.id, [...(told.get(data.id) ?? []), `${type} ${data.status}`]);
    const problems = [];
    for (const { id, status } of await this.admin.all('/admin/transactions')) {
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
      for (const { customerId, account, amount } of data.legs ?? []) {
        const key = `${customerId ?? account} ${data.currency}`;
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
    const missing = () => this.events.filter(({ id }) => !this.accepted.has(id));
    await eventually(async () => {
      // The third try would come after five minutes, and the fourth after half an hour.
      await product.sql(
        "update events.deliveries set next_attempt_at = now() where next_attempt_at > now() + interval '1 minute'",
      );
      expect(missing()).toHaveLength(0);
    }, DELIVERED_WITHIN_MS).catch(() => undefined);
    const known = new Set(this.events.map(({ id }) => id));
    return [
      ...missing().map(({ id }) => `never delivered: ${id}`),
      ...[...this.accepted]
        .filter((id) => !known.has(id))
        .map((id) => `delivered, and not in the feed: ${id}`),
      ...this.unverified.map((id) => `wrong signature: ${id}`),
      ...(known.size < this.events.length ? ['an event was in the feed twice'] : []),
    ];
  }
}
