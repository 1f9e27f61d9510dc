import { z } from 'zod';
import { invalidField } from '../errors/common.errors';
import { field, issue } from './input.fields';

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 200;
const BROKEN_CURSOR = 'is not a nextCursor of this list';

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface PageQuery {
  limit: number;
  /** The position of the last row of the page before. */
  cursor?: string;
}

/** A cursor holds the filters of its list too, so a client need not repeat them. */
const cursorContent = z.strictObject({ after: z.string(), filters: z.record(z.string(), z.string()) });

function decode(cursor: unknown): z.output<typeof cursorContent> | undefined {
  try {
    return cursorContent.parse(JSON.parse(Buffer.from(cursor as string, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

/** Adds the cursor's filters to a query, where they are then checked like any other input. */
export function withCursorFilters(query: Record<string, unknown>): Record<string, unknown> {
  // A form or a loop's first turn sends an empty value for "none".
  const given = Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
  if (given.cursor === undefined) return given;
  const content = typeof given.cursor === 'string' ? decode(given.cursor) : undefined;
  if (!content) throw invalidField('cursor', 'not_a_cursor', BROKEN_CURSOR);
  return { ...content.filters, ...given, cursor: content.after };
}

/** For a reader of a whole list, with no filters. */
export function largestPage(nextCursor?: string): PageQuery {
  return { limit: MAX_LIMIT, cursor: decode(nextCursor)?.after };
}

interface PageFields {
  limit: z.ZodDefault<z.ZodType<number>>;
  cursor: z.ZodOptional<z.ZodType<string>>;
}

/** The query fields of a list whose rows are ordered by something that `position` recognises. */
export function pageFields(position: z.ZodType<string, string>): PageFields {
  return {
    limit: field.integer(1, MAX_LIMIT, z.coerce.number).default(DEFAULT_LIMIT),
    cursor: z
      .string()
      .refine((after) => position.safeParse(after).data === after, issue('not_a_cursor', BROKEN_CURSOR))
      .meta({ description: 'The `nextCursor` of the page before. It carries the filters of that page.' })
      .optional(),
  };
}

/** `rows` were read newest first with a limit of one more than the page's, which shows whether more follow. */
export function toPage<Row extends { id: string }, Item>(
  rows: Row[],
  query: PageQuery,
  toItem: (row: Row) => Item,
  positionOf: (row: Row) => string = (row) => row.id,
): Page<Item> {
  const items = rows.slice(0, query.limit).map((row) => toItem(row));
  const last = rows[query.limit - 1];
  if (!last || rows.length <= query.limit) return { items, nextCursor: null };
  return { items, nextCursor: cursorAfter(positionOf(last), query) };
}

export function cursorAfter(position: string, query: PageQuery): string {
  const filters = { ...query, limit: undefined, cursor: undefined };
  return Buffer.from(JSON.stringify({ after: position, filters })).toString('base64url');
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  const { id = '', example } = item.meta() ?? {};
  return z
    .object({ items: z.array(item), nextCursor: z.string().nullable() })
    .meta({ id: `${id}Page`, example: { items: [example], nextCursor: null } });
}
