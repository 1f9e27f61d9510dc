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

/** With a plain `status = 'Pending'`, PostgreSQL would walk that index, which is mostly dead rows, and not the key. */
const STORE = `
  update transaction.transactions as t
  set status = o.status, rule_id = o."ruleId", failure_code = o."failureCode", failure_cause = o."failureCause",
    completed_at = o."completedAt", next_attempt_at = null
  from ${outcomeRows.table('$1', 'o')}
  where t.id = o.id and (t.status, t.decision) is not distinct from ('Pending', o.decision)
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
  // In a fixed order, so that two replicas with the same transactions do not wait for each other.
  const sorted = [...firsts.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  const rows = await db.batches.run<{ id: string }>({ sql: STORE, parameters: [outcomeRows.encode(sorted)] });
  const stored = new Set(rows.map(({ id }) => id));
  return outcomes.map((outcome) => stored.has(outcome.id) && firsts.get(outcome.id) === outcome);
}
