import { Busy, type Database, MOST_TAKEN, type OutboxContract, PeriodicWorker } from '@app/platform';
import type { DeliveryDispatcher } from './deliveries/delivery.dispatcher';

/** Held until the commit, so that positions are committed in their order. */
const LOCK_HEAD = 'select from events.head for no key update';

const STORE = `
  with fresh as (
    select *, row_number() over (order by ordinality) as number
    from rows from (json_to_recordset($1::json) as
      (id uuid, type text, timestamp timestamptz, parties text[], "isPayment" boolean, data json)) with ordinality as taken
    where not exists (select from events.events where events.id = taken.id)
  ), moved as (
    update events.head set position = position + count, stored_at = greatest(stored_at, now(), latest)
    from (select count(*), max(timestamp) as latest from fresh) as all_fresh
    returning position - count as before, stored_at
  )
  insert into events.events (position, id, timestamp, stored_at, is_payment, type, party, other_party, data)
  select before + number, id, timestamp, stored_at, "isPayment", type, parties[1], nullif(parties[2], parties[1]), data
  from fresh, moved`;

/** Moves one module's events into the feed. After a crash it takes some again, and knows them by their ids. */
export class EventCollector extends PeriodicWorker {
  protected readonly pauseMs = 250;

  constructor(
    private readonly outbox: OutboxContract,
    private readonly db: Database,
    private readonly dispatcher: DeliveryDispatcher,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const { keys, events } = await this.outbox.take();
    if (keys.length === 0) return false;
    try {
      await this.db.batches.readThenWrite([{ sql: LOCK_HEAD, parameters: [] }], () => ({
        writes: [{ sql: STORE, parameters: [events] }],
        result: undefined,
      }));
    } catch (error) {
      // Another replica is storing, most likely the same events.
      if (error instanceof Busy) return false;
      throw error;
    }
    this.dispatcher.wake();
    await this.outbox.drop(keys);
    return keys.length === MOST_TAKEN;
  }
}
