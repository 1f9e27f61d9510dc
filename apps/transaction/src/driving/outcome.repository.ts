import { type Database, RowShape } from '@app/platform';
import type { Outcome, TransactionRow, TransactionTables } from '../transaction.tables';

export type Reached = Outcome & Pick<TransactionRow, 'id' | 'decision'>;

const outcomeRows = new RowShape<Reached>({
  id: 'uuid',
  decision: 'text',
  status: 'text',
  ruleId: 'uuid',
  failureCode: 'text',
  failureCause: 'text',
  completedAt: 'timestamptz',
});

const STORE = `
  with locked as (
    select o.* from ${outcomeRows.table('$1', 'o')}
    join transaction.transactions as t on t.id = o.id
    where t.status = 'Pending' and t.decision is not distinct from o.decision
    order by t.id for no key update of t
  )
  update transaction.transactions as t
  set status = o.status, rule_id = o."ruleId", failure_code = o."failureCode", failure_cause = o."failureCause",
    completed_at = o."completedAt", next_attempt_at = null
  from locked as o where t.id = o.id
  returning t.id`;

/**
 * Answers, item for item, whether it was this call that stored the outcome. The decision must be the one that
 * the driver saw: a slow driver's `InReview` must not undo an officer's approval.
 */
export async function storeOutcomes(
  db: Database<TransactionTables>,
  outcomes: Reached[],
): Promise<boolean[]> {
  const firsts = new Map(outcomes.toReversed().map((outcome) => [outcome.id, outcome]));
  const rows = await db.batches.run<{ id: string }>({
    sql: STORE,
    parameters: [outcomeRows.encode(firsts.values())],
  });
  const stored = new Set(rows.map(({ id }) => id));
  return outcomes.map((outcome) => stored.has(outcome.id) && firsts.get(outcome.id) === outcome);
}
