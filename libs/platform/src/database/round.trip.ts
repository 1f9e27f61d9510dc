import { createHash } from 'node:crypto';
import type pg from 'pg';

type TypeId = Parameters<pg.ClientBase['getTypeParser']>[0];

/** Constant SQL with its parameters. `Row` is what it selects, under the names that the SQL itself gives. */
export interface Statement<Row = unknown> {
  sql: string;
  parameters: (string | number | bigint | Date | readonly unknown[])[];
  /** Only carries the type. */
  row?: Row;
}

export type RowsOf<Reads> = {
  [Index in keyof Reads]: Reads[Index] extends Statement<infer Row> ? Row[] : never;
};

/** A statement with its parameters as text. */
interface SpeltOut {
  sql: string;
  values: string[];
}

interface Column {
  name: string;
  parse: (text: string) => unknown;
}

interface Layout {
  columns: Column[];
  /** Each row starts as a copy of this. V8 makes a slow dictionary of an object that gains many properties one by one. */
  emptyRow: Record<string, unknown>;
}

const NO_COLUMNS: Layout = { columns: [], emptyRow: {} };

interface Prepared {
  name: string;
  /** Known once the statement has run to its end on this connection. */
  layout?: Layout;
}

/** For each connection. Any more are parsed anew each time. */
const MAX_PREPARED_STATEMENTS = 100;

const preparedOn = new WeakMap<pg.ClientBase, Map<string, Prepared>>();

/**
 * Sends statements in one packet, and gets all their rows in one. They run in order, each on a new snapshot, and
 * after one that fails the rest are skipped. pg's own queries would each be described and answered apart.
 */
export function roundTrip(client: pg.ClientBase, statements: SpeltOut[]): Promise<unknown[][]> {
  return new Promise((resolve, reject) => {
    client.query(new RoundTrip(client, statements, (error, rows) => (error ? reject(error) : resolve(rows))));
  });
}

/** pg calls these methods. */
class RoundTrip implements pg.Submittable {
  private readonly prepared: Prepared[];
  private readonly results: unknown[][] = [];
  private rows: unknown[] = [];
  private described = NO_COLUMNS;
  private unreadable?: Error;

  constructor(
    private readonly client: pg.ClientBase,
    private readonly statements: SpeltOut[],
    public callback: (error: Error | undefined, results: unknown[][]) => void,
  ) {
    this.prepared = statements.map(({ sql }) => preparedFor(client, sql));
  }

  submit(connection: pg.Connection): void {
    connection.stream.cork();
    this.statements.forEach(({ sql, values }, index) => {
      const { name, layout } = this.prepared[index] as Prepared;
      if (!layout) {
        // An earlier try may have failed before or after it was parsed. Closing what does not exist is allowed.
        connection.close({ type: 'S', name }, true);
        connection.parse({ name, text: sql, types: [] }, true);
      }
      connection.bind({ statement: name, values }, true);
      if (!layout) connection.describe({ type: 'P' }, true);
      connection.execute(null, true);
    });
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: { name: string; dataTypeID: TypeId }[] }): void {
    const columns = fields.map(({ name, dataTypeID }) => ({
      name,
      parse: this.client.getTypeParser(dataTypeID) as Column['parse'],
    }));
    this.described = {
      columns,
      emptyRow: { ...Object.fromEntries(columns.map(({ name }) => [name, null])) },
    };
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const { columns, emptyRow } = this.running.layout ?? this.described;
    const row = { ...emptyRow };
    try {
      columns.forEach(({ name, parse }, index) => {
        const text = fields[index];
        if (typeof text === 'string') row[name] = parse(text);
      });
    } catch (error) {
      // Thrown here, in pg's handler of the socket, it would end the process.
      this.unreadable ??= error as Error;
    }
    this.rows.push(row);
  }

  handleCommandComplete(): void {
    this.running.layout ??= this.described;
    this.results.push(this.rows);
    this.rows = [];
    this.described = NO_COLUMNS;
  }

  handleError(error: Error): void {
    this.callback(error, []);
  }

  /** Only now has a statement outside a transaction been committed. */
  handleReadyForQuery(): void {
    this.callback(this.unreadable, this.results);
  }

  private get running(): Prepared {
    return this.prepared[this.results.length] as Prepared;
  }
}

function preparedFor(client: pg.ClientBase, sql: string): Prepared {
  let known = preparedOn.get(client);
  if (!known) preparedOn.set(client, (known = new Map<string, Prepared>()));
  if (!known.has(sql) && known.size < MAX_PREPARED_STATEMENTS) known.set(sql, { name: nameOf(sql) });
  return known.get(sql) ?? { name: '' };
}

/** A name means the same SQL in every process, so even a pooler that mixes sessions up runs no wrong statement. */
function nameOf(sql: string): string {
  return createHash('sha256').update(sql).digest('hex').slice(0, 32);
}

export function spellOut({ sql, parameters }: Statement): SpeltOut {
  return { sql, values: parameters.map(spell) };
}

/** A value as PostgreSQL reads it from a parameter. */
function spell(value: Statement['parameters'][number]): string {
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toISOString();
  return `{${value.map(spellElement).join()}}`;
}

function spellElement(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean')
    return value.toString();
  if (value instanceof Date) return value.toISOString();
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
