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

/** When an id from `newIdentity` was made. */
export function timeOf(id: string): number {
  return parseInt(id.slice(0, 8) + id.slice(9, 13), 16);
}

function firstIdAt(timeMs: number): string {
  return Math.max(timeMs, 0).toString(16).padStart(12, '0').padEnd(32, '0');
}

interface Span {
  from?: Date;
  to?: Date;
}

type Period = PageQuery & Span;

/** The rows made from `from` to `to`, both included, of a table whose ids came from `newIdentity`. */
export function createdWithin<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  { from, to }: Span,
): SelectQueryBuilder<Tables, Table, Row> {
  let rows = select;
  if (from) rows = rows.where(sql<boolean>`id >= ${firstIdAt(from.getTime())}`);
  if (to) rows = rows.where(sql<boolean>`id < ${firstIdAt(to.getTime() + 1)}`);
  return rows;
}

/** One page, and one row more, of a table whose ids came from `newIdentity`. */
export function pageInOrder<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  { limit, cursor, from, to }: Period,
  direction: 'asc' | 'desc',
): SelectQueryBuilder<Tables, Table, Row> {
  let page = createdWithin(select, { from, to });
  if (cursor) page = page.where(sql`id`, direction === 'asc' ? '>' : '<', cursor);
  return page.orderBy(sql`id`, direction).limit(limit + 1);
}

/** The same page, for constant SQL: its rows have ids above the first of these and below the second. */
export function idBoundsOf({ cursor, from, to }: Period, direction: 'asc' | 'desc'): [string, string] {
  const after = firstIdAt(from?.getTime() ?? 0);
  const before = to ? firstIdAt(to.getTime() + 1) : 'f'.repeat(32);
  const last = cursor?.replaceAll('-', '');
  if (last === undefined) return [after, before];
  return direction === 'asc' ? [last > after ? last : after, before] : [after, last < before ? last : before];
}

export function newestFirst<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  period: Period,
): SelectQueryBuilder<Tables, Table, Row> {
  return pageInOrder(select, period, 'desc');
}
