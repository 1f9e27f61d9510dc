import { Injectable } from '@nestjs/common';
import type { FraudContract, Judgement, TransferCheck } from '@app/contracts';
import { Database } from '@app/platform';
import type { CheckRow, FraudTables } from '../fraud.tables';
import { ActiveRules } from '../rules/active-rules.cache';
import { discountChecks, insertChecks, lockSenders, readActivity, readJudgements } from './check.repository';

@Injectable()
export class CheckService implements FraudContract {
  constructor(
    private readonly db: Database<FraudTables>,
    private readonly active: ActiveRules,
  ) {}

  /** One sender's transfers are judged one after another, on every replica, so none slips past a cap. */
  async check(transfers: TransferCheck[]): Promise<Judgement[]> {
    const rules = await this.active.current();
    return this.db.forBatches.transaction().execute(async (db) => {
      await lockSenders(
        db,
        transfers.map(({ sender }) => sender.id),
      );
      const judged = await readJudgements(
        db,
        transfers.map(({ transactionId }) => transactionId),
      );
      const span = { endMs: Date.now(), untilMs: Number.MAX_SAFE_INTEGER };
      const activityOf = await readActivity(db, transfers, rules.windowsMs, span);

      const checks: CheckRow[] = [];
      const judgements = transfers.map((transfer) => {
        const { transactionId, amountMinor, currency } = transfer;
        const earlier = judged.get(transactionId);
        if (earlier) return earlier;
        const activity = activityOf(transfer);
        const judgement = rules.judge(transfer, activity.sent);
        const counts = judgement.verdict !== 'Decline';
        if (counts) activity.count(amountMinor);
        checks.push({
          transactionId,
          senderId: transfer.sender.id,
          amountMinor,
          currency,
          checkedAtMs: activity.nowMs,
          runningCount: counts ? activity.running.count : null,
          runningAmountMinor: counts ? activity.running.amountMinor : null,
          ...judgement,
        });
        judged.set(transactionId, judgement);
        return judgement;
      });
      await insertChecks(db, checks);
      return judgements;
    });
  }

  discount(transactionIds: string[]): Promise<void> {
    return discountChecks(this.db.forBatches, transactionIds);
  }
}
