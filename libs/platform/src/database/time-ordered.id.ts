import { randomInt } from 'node:crypto';
import type { SelectQueryBuilder } from 'kysely';
import { sql } from 'kysely';
import { v7 } from 'uuid';
import type { PageQuery } from '../input/paging';

/** Half of what the counter can hold, which leaves room to count up. */
const FIRST_SEQUENCES = 2 ** 30;

let last = { msecs: 0, seq: 0 };

/**
 * A version 7 UUID and the time inside it. Since the two agree, a table's primary key is also its index by
 * time, and new rows go to the end of it.
 *
 * The time is always the clock's. Left to itself, the library would stand still after the clock is set back.
 */
export function newIdentity(): { id: string; createdAt: Date } {
  const msecs = Date.now();
  last = { msecs, seq: msecs === last.msecs ? last.seq + 1 : randomInt(FIRST_SEQUENCES) };
  return { id: v7(last), createdAt: new Date(msecs) };
}

/** For a row that whoever knows its id may use: 73 of its bits are random, and none follows from another id. */
export function unguessableIdentity(): { id: string; createdAt: Date } {
  const msecs = Date.now();
  return { id: v7({ msecs }), createdAt: new Date(msecs) };
}

function firstIdAt(timeMs: number): string {
  return Math.max(timeMs, 0).toString(16).padStart(12, '0').padEnd(32, '0');
}

type Period = PageQuery & { from?: Date; to?: Date };

/** One page, and one row more, of a table whose ids came from `newIdentity`. */
export function pageInOrder<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  { limit, cursor, from, to }: Period,
  direction: 'asc' | 'desc',
): SelectQueryBuilder<Tables, Table, Row> {
  let page = select;
  if (cursor) page = page.where(sql`id`, direction === 'asc' ? '>' : '<', cursor);
  if (from) page = page.where(sql<boolean>`id >= ${firstIdAt(from.getTime())}`);
  if (to) page = page.where(sql<boolean>`id < ${firstIdAt(to.getTime() + 1)}`);
  return page.orderBy(sql`id`, direction).limit(limit + 1);
}

export function newestFirst<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  period: Period,
): SelectQueryBuilder<Tables, Table, Row> {
  return pageInOrder(select, period, 'desc');
}
