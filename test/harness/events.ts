import { Webhook } from 'standardwebhooks';
import { type Client, eventually } from '.';
import { bodyOf } from './back-office';
import { MockServer } from './mock.server';

/** Follows a feed as a program would, and keeps all that it has seen. */
export class FeedReader {
  readonly events = [];
  cursor?: string;

  constructor(
    private readonly client: Client,
    private readonly path = '/admin/events',
    private readonly query: object = {},
  ) {}

  static fromNow(client: Client, path?: string) {
    return new FeedReader(client, path, { from: new Date().toISOString() });
  }

  /** Reads to the present end. */
  async read() {
    for (;;) {
      const query = { limit: 200, ...(this.cursor ? { cursor: this.cursor } : this.query) };
      const { items, nextCursor } = await bodyOf(this.client.get(this.path).query(query));
      this.events.push(...items);
      this.cursor = nextCursor;
      if (items.length < query.limit) return this.events;
    }
  }

  /** Waits for an event, and answers with all so far. */
  until(type: string, { id }: { id: string }) {
    return eventually(async () => {
      const events = await this.read();
      expect(events.map((event) => `${event.type} ${event.data.id}`)).toContain(`${type} ${id}`);
      return events;
    });
  }
}

/** A webhook's endpoint on loopback. */
export class Receiver extends MockServer {
  webhook: { id: string; secret: string };

  get path() {
    return `/admin/webhooks/${this.webhook.id}`;
  }

  /** Throws unless the `standardwebhooks` package accepts all that has come. */
  verified(secret = this.webhook.secret, received = this.received) {
    return received.map(
      ({ body, headers }) =>
        new Webhook(secret).verify(body, headers as never) as never as { id; type; data },
    );
  }

  until(count: number) {
    return eventually(() => expect(this.received).toHaveLength(count));
  }
}

/** Call it at the top of a file: receivers and their webhooks end with each test. */
export function receivers(adminOf: () => Client) {
  const started: Receiver[] = [];
  afterEach(async () => {
    for (const { id } of await adminOf().all('/admin/webhooks'))
      await adminOf().send('delete', `/admin/webhooks/${id}`).expect(204);
    for (const receiver of started.splice(0)) await receiver.stop();
  });
  return async (fields: object = {}) => {
    const receiver = await new Receiver().start();
    started.push(receiver);
    receiver.webhook = await bodyOf(
      adminOf().post('/admin/webhooks', { url: `${receiver.url}/hook`, ...fields }),
      201,
    );
    return receiver;
  };
}

/** Waits until the events module has taken all that has happened, so that a new webhook gets none of it. */
export function allCollected(product: { sql(text: string): Promise<unknown[]> }) {
  const waiting = ['customer', 'transaction', 'wallet'].map((schema) => `select from ${schema}.outbox`);
  return eventually(async () => expect(await product.sql(waiting.join(' union all '))).toEqual([]));
}
