interface Column<Row> {
  name: keyof Row & string;
  /** Its name on the wire: short, since PostgreSQL reads it again in every row. */
  key: string;
}

/** Sends objects to PostgreSQL as one parameter, which a statement reads as a table. */
export class RowShape<Row extends object> {
  private readonly columns: Column<Row>[];
  private readonly definition: string;

  /** `types` gives the SQL type of each property to send. The columns have those names, in that order. */
  constructor(types: { [Name in keyof Row]?: string }) {
    const names = Object.keys(types) as (keyof Row & string)[];
    this.columns = names.map((name, index) => ({ name, key: `c${index}` }));
    this.definition = `sent(${this.columns.map(({ name, key }) => `"${key}" ${types[name] ?? ''}`).join()})`;
  }

  /** The SQL for `from`, given the parameter, such as `$1`, that will hold `encode`'s text. */
  table(parameter: string, alias: string): string {
    const names = this.columns.map(({ name }) => `"${name}"`).join();
    return `(select * from json_to_recordset(${parameter}) as ${this.definition}) as ${alias}(${names})`;
  }

  encode(rows: Iterable<Row>): string {
    return JSON.stringify(Array.from(rows, (row) => this.plain(row)));
  }

  /**
   * The SQL to update rows by their `idColumn`, given the parameter that will hold `encodeById`'s text. A join
   * to `table` would let PostgreSQL, while a table is small, settle on reading all of it for every batch.
   */
  byId(parameter: string, idColumn: string): { isSent: string; sentRow: string } {
    return {
      isSent: `${idColumn} = any(array(select jsonb_object_keys(${parameter})::uuid))`,
      sentRow: `(select * from jsonb_to_record(${parameter} -> ${idColumn}::text) as ${this.definition})`,
    };
  }

  encodeById(rows: Iterable<Row>, idOf: (row: Row) => string): string {
    return JSON.stringify(Object.fromEntries(Array.from(rows, (row) => [idOf(row), this.plain(row)])));
  }

  /** Converted here because `JSON.stringify` is much slower with a replacer or a `Date`. */
  private plain(row: Row): object {
    const values: Record<string, unknown> = {};
    for (const { name, key } of this.columns) {
      const value = row[name];
      if (typeof value === 'bigint') values[key] = value.toString();
      else if (value instanceof Date) values[key] = value.toISOString();
      else if (value !== null) values[key] = value;
    }
    return values;
  }
}
