import { sql, type Transaction } from 'kysely';
import type { Database } from '../database/database';
import { newIdentity } from '../database/time-ordered.id';

export const MOST_TAKEN = 1_000;

export interface NewEvent {
  type: string;
  data: object;
  /** The one or two customers who may see it, each by id or by number. */
  parties: string[];
  /** A payment adapter may see it. */
  isPayment?: boolean;
}

export interface TakenEvents {
  keys: string[];
  /** A JSON array of `NewEvent`s, each with its `id` and `timestamp`. It stays text, since only PostgreSQL reads it. */
  events: string;
}

/** What the events module asks of each module that writes events. */
export interface OutboxContract {
  /** The oldest that are committed. They are given again until they are dropped. */
  take(): Promise<TakenEvents>;
  drop(keys: string[]): Promise<void>;
}

/**
 * A module's events, from the commit of their change until the events module has stored them. Keys are not in the
 * order of commits, so a reader must not use one as a cursor. The events of one object are in order, since its
 * changes are made one at a time.
 */
export class Outbox implements OutboxContract {
  constructor(
    private readonly db: Database,
    readonly isOn: boolean,
  ) {}

  /** The `event` of a row, on one line. Null fields would be a third of it, so the feed puts those back. */
  static rowOf({ type, data, parties, isPayment = false }: NewEvent): string {
    const { id, createdAt } = newIdentity();
    const given: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(data)) if (value !== null) given[name] = value;
    return JSON.stringify({ id, type, timestamp: createdAt.toISOString(), parties, isPayment, data: given });
  }

  /** Takes the transaction that makes the change, so that there is never one without the other. */
  async add<Tables>(transaction: Transaction<Tables>, event: NewEvent): Promise<void> {
    if (!this.isOn) return;
    await sql`insert into ${sql.table(this.table)} (event) values (${Outbox.rowOf(event)})`.execute(
      transaction,
    );
  }

  async take(): Promise<TakenEvents> {
    const { rows } = await sql<TakenEvents>`
      select coalesce(array_agg(key::text), '{}') as keys, concat('[', string_agg(event, ',' order by key), ']') as events
      from (select key, event from ${sql.table(this.table)} order by key limit ${sql.lit(MOST_TAKEN)}) as oldest`.execute(
      this.db,
    );
    return rows[0] as TakenEvents;
  }

  async drop(keys: string[]): Promise<void> {
    await sql`delete from ${sql.table(this.table)} where key = any(${keys}::bigint[])`.execute(this.db);
  }

  /** How long the oldest event has waited; 0 if there is none. */
  async lagSeconds(): Promise<number> {
    const { rows } = await sql<{ seconds: number }>`
      select date_part('epoch', now() - created_at) as seconds from ${sql.table(this.table)} order by key limit 1`.execute(
      this.db,
    );
    return Math.max(rows[0]?.seconds ?? 0, 0);
  }

  private get table(): string {
    return `${this.db.schemaName}.outbox`;
  }
}
