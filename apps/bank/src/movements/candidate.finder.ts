import { type SelectQueryBuilder, sql } from 'kysely';
import { NEAR_DAYS } from '@app/contracts';
import { DAY_MS } from '@app/platform';
import type { BankTables, Db, LineRow, MovementRow } from '../bank.tables';
import { customersNamedIn } from '../top-ups/reference.rules';
import { FIRST_OPENINGS, IS_CANDIDATE } from './line.balancer';

/** Of each kind of likeness. Twins among a batch of lines may use up a few. */
export const MOST_CANDIDATES = 20;

export type Sought = Pick<
  LineRow,
  'currency' | 'restMinor' | 'day' | 'bankReference' | 'endToEndId' | 'text'
>;

export const dayAfter = (day: string, days: number): string =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

/** A payer may put a reference in any of these. */
export const wordsOf = ({
  text,
  endToEndId,
  bankReference,
}: Omit<Sought, 'currency' | 'restMinor' | 'day'>): string => [text, endToEndId, bankReference].join(' | ');

/**
 * Line for line, the candidates of its amount that may be the same payment: by the bank's reference, by the customer that
 * it names, or by their days if either names none. One from before the opening is no longer awaited once nothing differs there.
 */
export async function candidatesOf(db: Db, lines: Sought[]): Promise<MovementRow[][]> {
  const found = lines.map((): MovementRow[] => []);
  if (lines.length === 0) return found;
  const sought = lines.map((line, place) => ({
    place,
    currency: line.currency,
    minor: String(line.restMinor),
    reference: line.bankReference,
    named: customersNamedIn(wordsOf(line)),
    since: dayAfter(line.day, -NEAR_DAYS),
    until: dayAfter(line.day, NEAR_DAYS),
  }));
  const alike = sql`select * from bank.movements where ${IS_CANDIDATE} and currency = sought.currency and amount_minor = sought.minor::numeric::bigint`;
  const { rows } = await sql<MovementRow & { place: number }>`
    select place, candidate.*
    from json_to_recordset(${JSON.stringify(sought.filter(({ minor }) => minor.length < 19))})
        as sought (place integer, currency text, minor text, reference text, named text[], since text, until text)
      left join ${FIRST_OPENINGS} as opening using (currency), lateral (
        (${alike} and lower(reference) = lower(sought.reference collate "C") limit ${MOST_CANDIDATES})
        union (${alike} and customer_number = any(named) and (opening.status = 'Open' or status <> 'Completed' or day >= least(opening.day, since)) limit ${MOST_CANDIDATES})
        union (${alike} and day between since and until and customer_number is null limit ${MOST_CANDIDATES})
        union (${alike} and day between since and until and named = '{}' limit ${MOST_CANDIDATES})
      ) as candidate
    order by place, candidate.id desc`.execute(db);
  for (const { place, ...candidate } of rows) found[place]?.push(candidate);
  return found;
}

export function selectCandidates(
  db: Db,
  currency: string,
  { source, from, to }: Partial<Record<'source' | 'from' | 'to', string>> = {},
): SelectQueryBuilder<BankTables, 'bank.movements', MovementRow> {
  let select = db
    .selectFrom('bank.movements')
    .selectAll()
    .where(IS_CANDIDATE)
    .where('currency', '=', currency);
  if (source) select = select.where(sql<boolean>`lower(source) = lower(${source}::text collate "C")`);
  if (from) select = select.where('day', '>=', from);
  return to ? select.where('day', '<=', to) : select;
}
