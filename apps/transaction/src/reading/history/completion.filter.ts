import { sql } from 'kysely';
import { createdWithin } from '@app/platform';
import type { Select } from '../../engine/transaction.tables';

const PROMPT_WITHIN_MS = 60_000;
/** As the index `transactions_completed_late` has it. */
const IS_LATE = sql<boolean>`(
  completed_at - created_at > interval '1 minute' or completed_at - created_at < interval '-1 minute'
)`;

/**
 * The rows of `select` that were completed from `from` to `to`, in two parts. Nearly all complete within a minute, and
 * so are found by their ids. Only the others need an index, which ordinary transfers then do not have to write.
 */
export function completedWithin(select: Select, { from, to }: { from?: Date; to?: Date }): Select[] {
  const isWithin = sql<boolean>`completed_at between ${from ?? '-infinity'} and ${to ?? 'infinity'}`;
  const around = {
    from: from && new Date(from.getTime() - PROMPT_WITHIN_MS),
    to: to && new Date(to.getTime() + PROMPT_WITHIN_MS),
  };
  return [
    createdWithin(select, around).where(sql<boolean>`${isWithin} and not ${IS_LATE}`),
    select.where(
      sql<boolean>`id = any(array(select id from transaction.transactions where ${isWithin} and ${IS_LATE}))`,
    ),
  ];
}
