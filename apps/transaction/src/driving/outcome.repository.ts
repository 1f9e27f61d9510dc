import { type Database, RowShape } from '@app/platform';
import type { Outcome, TransactionRow, TransactionTables } from '../transaction.tables';

export type Reached = Outcome & Pick<TransactionRow, 'id' | 'decision'>;

const outcomeRows = new RowShape<Reached>({
  id: 'uuid',
  status: 'text',
  ruleId: 'uuid',
  failureCode: 'text',
  failureCause: 'text',
  completedAt: 'timestamptz',
});
const { isSent, sentRow, position } = outcomeRows.byKey('id');

/**
 * Rows are taken in the order of their ids, so that two replicas with the same transactions do not wait for each
 * other. With a plain `status = 'Pending'`, PostgreSQL would walk that index, which is mostly dead rows.
 */
const STORE = `
  update transaction.transactions
  set (status, rule_id, failure_code, failure_cause, completed_at) = ${sentRow}, next_attempt_at = null
  where ${isSent} and (status, decision) is not distinct from ('Pending', ($7::text[])[${position}])
  returning id`;

/**
 * Answers, item for item, whether it was this call that stored the outcome. The decision must be the one that
 * the driver saw: a slow driver's `InReview` must not undo an officer's approval.
 */
export async function storeOutcomes(
  db: Database<TransactionTables>,
  outcomes: Reached[],
): Promise<boolean[]> {
  const firsts = new Map(outcomes.toReversed().map((outcome) => [outcome.id, outcome]));
  const sent = [...firsts.values()];
  const rows = await db.batches.runUnlessBusy<{ id: string }>({
    sql: STORE,
    parameters: [...outcomeRows.parameters(sent), sent.map(({ decision }) => decision)],
  });
  const stored = new Set(rows.map(({ id }) => id));
  return outcomes.map((outcome) => stored.has(outcome.id) && firsts.get(outcome.id) === outcome);
}
