import type { SelectQueryBuilder } from 'kysely';
import { sql } from 'kysely';
import { v7 } from 'uuid';
import type { PageQuery } from '../input/paging';

/**
 * A version 7 UUID and the time inside it. Since the two agree, a table's primary key is also its index by
 * time, and new rows go to the end of it.
 */
export function newIdentity(): { id: string; createdAt: Date } {
  const id = v7();
  return { id, createdAt: new Date(parseInt(id.slice(0, 8) + id.slice(9, 13), 16)) };
}

function firstIdAt(timeMs: number): string {
  return Math.max(timeMs, 0).toString(16).padStart(12, '0').padEnd(32, '0');
}

/** One page, and one row more, of a table whose ids came from `newIdentity`. */
export function newestFirst<Tables, Table extends keyof Tables, Row>(
  select: SelectQueryBuilder<Tables, Table, Row>,
  { limit, cursor, from, to }: PageQuery & { from?: Date; to?: Date },
): SelectQueryBuilder<Tables, Table, Row> {
  let page = select;
  if (cursor) page = page.where(sql<boolean>`id < ${cursor}`);
  if (from) page = page.where(sql<boolean>`id >= ${firstIdAt(from.getTime())}`);
  if (to) page = page.where(sql<boolean>`id < ${firstIdAt(to.getTime() + 1)}`);
  return page.orderBy(sql`id`, 'desc').limit(limit + 1);
}
