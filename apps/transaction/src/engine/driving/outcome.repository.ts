import { Injectable } from '@nestjs/common';
import { AuditTrail, Batcher, Database, Outbox, RowShape } from '@app/platform';
import { kindOf } from '../transaction.kinds';
import type { Outcome, TransactionRow, TransactionTables } from '../transaction.tables';
import { outcomeEvent } from './outcome.events';
import { isAsAsked, latestMoveOf } from './outcome.rules';

const ACTIONS: Partial<Record<Outcome['status'], string>> = {
  InReview: 'transaction.hold',
  Processing: 'transaction.process',
  Completed: 'transaction.complete',
  Failed: 'transaction.fail',
};

const outcomeRows = new RowShape<TransactionRow>({
  id: 'uuid',
  status: 'text',
  ruleId: 'uuid',
  failureCode: 'text',
  failureCause: 'text',
  completedAt: 'timestamptz',
});
const { isSent, sentRow } = outcomeRows.byKey('id');

/**
 * Rows are taken in the order of their ids, so that two replicas with the same transactions do not wait for each
 * other. With a plain `status = 'Pending'`, PostgreSQL would walk that index, which is mostly dead rows.
 */
const STORE = `
  update transaction.transactions
  set (status, rule_id, failure_code, failure_cause, completed_at) = ${sentRow}, next_attempt_at = null
  where ${isSent} and (status, decision, payout_result) is not distinct from ('Pending', null, null)
  returning id`;

/** The events come one to a line, since quoting JSON for an array costs more than writing it. */
const STORE_WITH_EVENTS = `
  with stored as (${STORE}), told as (
    insert into transaction.outbox (event)
    select event from (select unnest($1::uuid[]) as id, unnest(string_to_array(${outcomeRows.nextParameter}::text, chr(10))) as event) as sent
    where id = any(array(select id from stored))
  )
  select id from stored`;

@Injectable()
export class OutcomeRepository {
  private readonly undecided = new Batcher('store outcome', (reached: TransactionRow[]) =>
    this.storeUndecided(reached),
  );

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
  ) {}

  /**
   * Answers whether it was this call that stored the outcome. The decision must be the one that the driver saw: a
   * slow driver's `InReview` must not undo an officer's approval.
   */
  store(reached: TransactionRow): Promise<boolean> {
    const { isCustomersOwn, onCompleted } = kindOf(reached);
    const isRoutine = (isCustomersOwn ?? isAsAsked(reached)) && !onCompleted && !latestMoveOf(reached);
    return isRoutine ? this.undecided.submit(reached) : this.storeAudited(reached);
  }

  private async storeUndecided(outcomes: TransactionRow[]): Promise<boolean[]> {
    const firsts = new Map(outcomes.toReversed().map((outcome) => [outcome.id, outcome]));
    const sent = [...firsts.values()];
    const parameters = outcomeRows.parameters(sent);
    const rows = await this.db.batches.runUnlessBusy<{ id: string }>(
      this.outbox.isOn
        ? {
            sql: STORE_WITH_EVENTS,
            parameters: [...parameters, sent.map((row) => Outbox.rowOf(outcomeEvent(row))).join('\n')],
          }
        : { sql: STORE, parameters },
    );
    const stored = new Set(rows.map(({ id }) => id));
    return outcomes.map((outcome) => stored.has(outcome.id) && firsts.get(outcome.id) === outcome);
  }

  /** The audit trail has what was asked for. Where something else came of it, it gets that too. */
  private storeAudited(reached: TransactionRow): Promise<boolean> {
    const { id, decision, status, ruleId, failureCode, failureCause, suspenseReason, completedAt } = reached;
    const after = { status, failureCode, failureCause, suspenseReason };
    return this.db.atomically(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable('transaction.transactions')
        .set({ ...after, ruleId, completedAt, divertedMinor: reached.divertedMinor, nextAttemptAt: null })
        .where('id', '=', id)
        .where('status', '=', 'Pending')
        .where('decision', 'is not distinct from', decision)
        .where('payoutResult', 'is not distinct from', reached.payoutResult)
        .executeTakeFirst();
      if (numUpdatedRows === 0n) return false;
      await this.outbox.add(db, outcomeEvent(reached));
      if (status === 'Completed') await kindOf(reached).onCompleted?.(db, reached, this.outbox);
      if (isAsAsked(reached)) return true;
      await this.audit.recordOutcome(db, {
        action: ACTIONS[status] as string,
        subjectId: id,
        before: { status: 'Pending' },
        after,
      });
      return true;
    });
  }
}
