import { columnsOf, type Database, idBoundsOf, type Statement } from '@app/platform';
import { MAY_HAVE_CORRECTIONS, withCorrections } from '../../engine/remainders/remainder.repository';
import type { ShownRecord } from '../../engine/views/transaction.dto';
import type { TransactionTables } from '../../engine/transaction.tables';
import { type Side, sidesWith } from '../../engine/views/customer.sides';
import type { SearchQuery } from './history.dto';
import { type Direction, directionOf } from './search.filters';

const NO_CORRECTIONS: ShownRecord['corrections'] = [];
const PLAIN_FIELDS = new Set([
  'customerNumber',
  'status',
  'from',
  'to',
  'order',
  'cursor',
  'limit',
  'format',
]);

/**
 * Whether nearly all of a customer's transactions in the period match, so that the customer's own indexes are the best
 * way to them. For any other filter that depends on its value, and PostgreSQL must plan each request.
 */
export function isPlain(query: SearchQuery): boolean {
  const isFiltered = Object.entries(query).some(
    ([name, value]) => value !== undefined && !PLAIN_FIELDS.has(name),
  );
  return !isFiltered && (query.status ?? 'Completed') === 'Completed';
}

/** Reads a page of one customer's transactions for a query that `isPlain`, as a rule in one round trip. */
export class PreparedPage<Row extends ShownRecord> {
  private readonly statements: Record<Direction, Record<'any' | 'completed', string>>;

  constructor(
    private readonly db: Database<TransactionTables>,
    sides: Side[],
    fields: readonly (keyof Row & string)[],
  ) {
    const inOrder = (direction: Direction): Record<'any' | 'completed', string> => ({
      any: sqlOf(sides, fields, direction, 'true'),
      completed: sqlOf(sidesWith('Completed', sides), fields, direction, "status = 'Completed'"),
    });
    this.statements = { asc: inOrder('asc'), desc: inOrder('desc') };
  }

  async read(customerNumber: string, query: SearchQuery): Promise<Row[]> {
    const direction = directionOf(query);
    const statement: Statement<Row & { mayHaveCorrections: true | null }> = {
      sql: this.statements[direction][query.status ? 'completed' : 'any'],
      parameters: [customerNumber, ...idBoundsOf(query, direction), query.limit + 1],
    };
    const [rows] = await this.db.readPrepared(statement);
    for (const row of rows) row.corrections = NO_CORRECTIONS;
    await withCorrections(
      this.db,
      rows.filter((row) => row.mayHaveCorrections),
    );
    return rows;
  }
}

/**
 * The customer and the id are compared and ordered as a pair. That leaves PostgreSQL no plan that walks through
 * everyone's ids, and lets it merge the sides as it reads them.
 */
function sqlOf(sides: Side[], fields: readonly string[], direction: Direction, filter: string): string {
  const inOrder = `order by customer ${direction}, id ${direction}`;
  const pages = sides.map(
    ({ column, condition }) => `(
      select ${column} as customer, ${columnsOf(fields)} from transaction.transactions
      where (${column}, id) > ($1, $2::uuid) and (${column}, id) < ($1, $3::uuid) and ${column} is not null
        and ${condition} and ${filter}
      ${inOrder} limit $4
    )`,
  );
  return `
    select ${fields.map((field) => `"${field}"`).join()}, null as corrections,
      nullif(${MAY_HAVE_CORRECTIONS}, false) as "mayHaveCorrections"
    from (${pages.join(' union all ')}) as page ${inOrder} limit $4`;
}
