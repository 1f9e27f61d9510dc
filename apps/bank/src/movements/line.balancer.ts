import { sql } from 'kysely';
import type { Db } from '../bank.tables';

/** A movement that a line may still be matched to, as the indexes have it. */
export const IS_CANDIDATE = sql<boolean>`(line_id is null and not is_cancelled and status <> 'Failed')`;
export const HAS_NO_LINE = sql`line_id = null, is_settled_by_line = false`;

/** Each currency's opening is that of its first account. Its item stands for all earlier transactions that have no line. */
export const FIRST_OPENINGS = sql<{ id: string; currency: string; day: string; status: string }>`
  (select distinct on (currency) id, currency, day, status from bank.lines where statement_id is null order by currency, id)`;

/** The opening items that these movements are part of, or were. */
export async function openingsOf(db: Db, movementIds: string[]): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from ${FIRST_OPENINGS} as opening
    where exists (select from bank.movements where id = any(${movementIds}) and currency = opening.currency and day < opening.day)`.execute(
    db,
  );
  return rows.map(({ id }) => id);
}

/** The one place where a line's rest and its status follow from what it is tied to. */
export async function balanceLines(db: Db, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await sql`
    with openings as materialized (select id from ${FIRST_OPENINGS} as opening), figures as (
      select line.id, tied.is_waiting, tied.is_own and not exists (select from bank.offsets where line_id = line.id) as is_own,
        line.amount_minor - coalesce(tied.minor, 0)
          + (select coalesce(sum(amount_minor), 0) from bank.offsets where line_id = line.id)
          - (select coalesce(sum(amount_minor), 0) from bank.offsets where other_line_id = line.id)
          - case when line.id in (select id from openings) then (
              select coalesce(sum(amount_minor), 0) from bank.movements
              where ${IS_CANDIDATE} and status = 'Completed' and currency = line.currency and day < line.day
            ) else 0 end as rest_minor
      from bank.lines as line, lateral (
        select sum(amount_minor) as minor, bool_and(is_own) as is_own, bool_or(is_own and status <> 'Completed') as is_waiting
        from (select *, ${IS_OWN} as is_own from bank.movements where line_id = line.id) as own
      ) as tied
      where line.id = any(${[...new Set(ids)]}) and line.status in ('Open', 'Booked', 'Matched')
      offset 0
    )
    update bank.lines set rest_minor = figures.rest_minor,
      status = case when figures.rest_minor <> 0 or is_waiting then 'Open' when is_own then 'Booked' else 'Matched' end,
      open_because = case when figures.rest_minor = 0 then null when statement_id is null then 'opening'
        else coalesce(open_because, 'reopened') end
    from figures where lines.id = figures.id`.execute(db);
}

/** Its line has booked or settled it, and so is not done before it is. */
export const IS_OWN = sql<boolean>`(is_settled_by_line or booked_by_line_id is not distinct from line_id)`;
