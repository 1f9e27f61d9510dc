import { type RawBuilder, sql } from 'kysely';

/** Makes objects a table for use in `from`, under `alias`, sent as one parameter. */
export type AsRows<Row> = (rows: Iterable<Row>, alias: string) => RawBuilder<unknown>;

/** `types` gives the SQL type of each property to send. The columns have the properties' names, in that order. */
export function rowsOf<Row extends object>(types: { [Name in keyof Row]?: string }): AsRows<Row> {
  const names = Object.keys(types) as (keyof Row & string)[];
  const columns = names.map((name) => `"${name}" ${types[name] ?? ''}`).join(', ');
  // Converted here because `JSON.stringify` is several times as slow with a replacer or a `Date`.
  const plain = (row: Row): object => {
    const values: Record<string, unknown> = {};
    for (const name of names) {
      const value = row[name];
      if (value === null) continue;
      values[name] =
        typeof value === 'bigint' ? value.toString() : value instanceof Date ? value.toISOString() : value;
    }
    return values;
  };
  return (rows, alias) =>
    sql`json_to_recordset(${JSON.stringify(Array.from(rows, plain))}) as ${sql.raw(`${alias}(${columns})`)}`;
}
