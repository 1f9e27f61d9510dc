import { type Expression, type Kysely, sql, type SqlBool } from 'kysely';
import { currenciesByExponent, MAX_AMOUNT_MINOR } from '@app/money';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { ExportQuery } from './history.dto';

const FEW = 2_000;

/**
 * PostgreSQL cannot tell how rare an amount is in a currency, and might read all transactions in their order to fill
 * a page. So where only a few have such an amount, those are found first.
 */
export async function amountCondition(
  db: Kysely<TransactionTables>,
  query: ExportQuery,
): Promise<Expression<SqlBool>> {
  if (!(query.minAmount ?? query.maxAmount)) return sql`true`;
  const ranges = amountRanges(query);
  const firsts = ranges.map(
    (range) =>
      sql`(select id from transaction.transactions where ${range} and status <> 'Pending' order by currency, amount_minor limit ${FEW})`,
  );
  const isInRange = sql<boolean>`(${sql.join(ranges, sql` or `)})`;
  // The index by amount leaves these out.
  firsts.push(sql`(select id from transaction.transactions where status = 'Pending' and ${isInRange})`);
  const { rows } = await sql<{
    id: string;
  }>`select id from (${sql.join(firsts, sql` union all `)}) as firsts limit ${FEW}`.execute(db);
  return rows.length < FEW ? sql`id = any(${rows.map(({ id }) => id)})` : isInRange;
}

/** One for each size of minor unit. */
function amountRanges({
  currency,
  minAmount = '0',
  maxAmount = String(MAX_AMOUNT_MINOR),
}: ExportQuery): Expression<SqlBool>[] {
  return currenciesByExponent().flatMap(([exponent, codes]) => {
    if (currency && !codes.includes(currency)) return [];
    const minor = (amount: string): Expression<unknown> =>
      sql`least(${amount}::numeric * ${10 ** exponent}, ${MAX_AMOUNT_MINOR + 1n})`;
    return sql<boolean>`(currency = any(${currency ? [currency] : codes})
      and amount_minor between ceil(${minor(minAmount)})::bigint and floor(${minor(maxAmount)})::bigint)`;
  });
}
