import { type RawBuilder, sql } from 'kysely';

/**
 * Objects as a table for use in `from`, sent as one parameter. `columns` is the SQL that declares their
 * properties, such as `id uuid, "amountMinor" bigint`, and must be a constant.
 */
export function rowsOf(objects: readonly object[], alias: string, columns: string): RawBuilder<unknown> {
  return sql`json_to_recordset(${toJson(objects)}) as ${sql.raw(`${alias}(${columns})`)}`;
}

/** A `bigint` travels as text. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? each.toString() : each));
}
