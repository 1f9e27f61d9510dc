import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { type Expression, type Kysely, sql, type SqlBool } from 'kysely';
import { CustomerContract, type FeedContract, type FeedPlace, type NextEvents } from '@app/contracts';
import { cursorAfter, Database, defineError, largestPage } from '@app/platform';
import type { Caller } from '@app/security';
import { type Head, idAt, positionBefore, readHead } from '../event.positions';
import { type EventsSettings, keptSince } from '../events.settings';
import type { EventRow, EventsTables } from '../events.tables';
import { type FeedEvent, type FeedPage, type FeedQuery, toEvent, toStaffEvent } from './feed.dto';

export const CursorExpired = defineError(
  'cursor_expired',
  'gone',
  'Events after this cursor are no longer kept. Catch up through the lists, and start again with "from".',
);

type Db = Kysely<EventsTables>;
type Condition = Expression<SqlBool>;

@Injectable()
export class FeedService implements FeedContract {
  constructor(
    private readonly db: Database<EventsTables>,
    private readonly customers: CustomerContract,
    private readonly config: ConfigService<EventsSettings, true>,
  ) {}

  async ofCustomer(caller: Caller, query: FeedQuery): Promise<FeedPage> {
    const [customer] = await this.customers.find([{ identityId: caller.id }]);
    const names = customer ? [customer.id, customer.customerNumber] : [];
    const parts = names.flatMap((name) => [
      sql<boolean>`party = ${name}`,
      sql<boolean>`other_party = ${name}`,
    ]);
    return this.read(query, parts, toEvent);
  }

  ofPayments(query: FeedQuery): Promise<FeedPage> {
    return this.read(query, [sql<boolean>`is_payment`], toEvent);
  }

  all(query: FeedQuery): Promise<FeedPage> {
    return this.read(query, [sql<boolean>`true`], toStaffEvent);
  }

  async next({ afterId, fromMs }: FeedPlace): Promise<NextEvents> {
    try {
      const query = { ...largestPage(), cursor: afterId ?? undefined, from: new Date(fromMs) };
      return { events: (await this.all(query)).items, isPlaceLost: false };
    } catch (error) {
      if (error instanceof CursorExpired) return { events: [], isPlaceLost: true };
      throw error;
    }
  }

  /** The events that meet any of `parts`. Each part is read by itself, so that it follows its own index. */
  private read(
    query: FeedQuery,
    parts: Condition[],
    toItem: (row: EventRow) => FeedEvent,
  ): Promise<FeedPage> {
    const inOneSnapshot = this.db
      .transaction()
      .setIsolationLevel('repeatable read')
      .setAccessMode('read only');
    return inOneSnapshot.execute(async (db) => {
      const head = await readHead(db);
      const { cursor, from } = query;
      const oldest = keptSince(this.config);
      const start = await (cursor
        ? positionOf(db, cursor, head)
        : positionBefore(db, from && from > oldest ? from : oldest, head));
      const found = await Promise.all(parts.map((part) => eventsAfter(db, start, part, query)));
      const rows = found
        .flat()
        .sort((a, b) => Number(a.position - b.position))
        .slice(0, query.limit);
      // After a page that is not full, the cursor jumps to the newest event of all. A reader with few events of
      // their own so keeps a cursor that has not been pruned.
      const { position } = rows[query.limit - 1] ?? head;
      return { items: rows.map(toItem), nextCursor: cursorAfter(await idAt(db, position, head), query) };
    });
  }
}

async function positionOf(db: Db, cursor: string, head: Head): Promise<bigint> {
  if (cursor === head.prunedId) return head.prunedPosition;
  const event = await db
    .selectFrom('events.events')
    .select('position')
    .where('id', '=', cursor)
    .executeTakeFirst();
  if (!event || event.position < head.prunedPosition) throw new CursorExpired();
  return event.position;
}

function eventsAfter(
  db: Db,
  start: bigint,
  part: Condition,
  { type, from, limit }: FeedQuery,
): Promise<EventRow[]> {
  let select = db
    .selectFrom('events.events')
    .select(['position', 'id', 'type', 'timestamp', 'data'])
    .where('position', '>', start)
    .where(part);
  if (type) select = select.where('type', '=', type);
  if (from) select = select.where('timestamp', '>=', from);
  return select.orderBy('position').limit(limit).execute();
}
