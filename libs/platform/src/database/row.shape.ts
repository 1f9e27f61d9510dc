/** Sends objects to PostgreSQL as one parameter, which a statement reads as a table. */
export class RowShape<Row extends object> {
  private readonly names: (keyof Row & string)[];

  /** `types` gives the SQL type of each property to send. The columns have those names, in that order. */
  constructor(private readonly types: { [Name in keyof Row]?: string }) {
    this.names = Object.keys(types) as (keyof Row & string)[];
  }

  /** The SQL for `from`, given the parameter, such as `$1`, that will hold `encode`'s text. */
  table(parameter: string, alias: string): string {
    const columns = this.names.map((name) => `"${name}" ${this.types[name] ?? ''}`);
    return `json_to_recordset(${parameter}) as ${alias}(${columns.join(', ')})`;
  }

  encode(rows: Iterable<Row>): string {
    return JSON.stringify(Array.from(rows, (row) => this.plain(row)));
  }

  /** Converted here because `JSON.stringify` is much slower with a replacer or a `Date`. */
  private plain(row: Row): object {
    const values: Record<string, unknown> = {};
    for (const name of this.names) {
      const value = row[name];
      if (typeof value === 'bigint') values[name] = value.toString();
      else if (value instanceof Date) values[name] = value.toISOString();
      else if (value !== null) values[name] = value;
    }
    return values;
  }
}
