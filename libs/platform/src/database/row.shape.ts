/** Sends objects to PostgreSQL as one array per column. They must be a statement's first parameters. */
export class RowShape<Row extends object> {
  private readonly columns: { name: keyof Row & string; array: string }[];

  /** `types` gives the SQL type of each property to send. The columns have those names, in that order. */
  constructor(types: { [Name in keyof Row]?: string }) {
    const names = Object.keys(types) as (keyof Row & string)[];
    this.columns = names.map((name, index) => ({ name, array: `$${index + 1}::${types[name] ?? ''}[]` }));
  }

  /** The SQL that selects the rows. In `from`, each `unnest` would first copy its array to a table of its own. */
  get select(): string {
    return `select ${this.columns.map(({ name, array }) => `unnest(${array}) as "${name}"`).join()}`;
  }

  /** The placeholder of a parameter that follows the rows. */
  get nextParameter(): string {
    return `$${this.columns.length + 1}`;
  }

  /**
   * The SQL to update the rows whose `keyColumn` is in the first column: `sentRow` holds the other columns. A join
   * to `select` would let PostgreSQL, while a table is small, settle on reading all of it for every batch.
   */
  byKey(keyColumn: string): { isSent: string; sentRow: string } {
    const [keys = '', ...others] = this.columns.map(({ array }) => array);
    const position = `array_position(${keys}, ${keyColumn})`;
    return {
      isSent: `${keyColumn} = any(${keys})`,
      sentRow: `row(${others.map((array) => `(${array})[${position}]`).join()})`,
    };
  }

  parameters(rows: readonly Row[]): unknown[][] {
    return this.columns.map(({ name }) => rows.map((row) => row[name]));
  }
}
