import { Injectable } from '@nestjs/common';
import type { FraudContract, Judgement, TransferCheck } from '@app/contracts';
import { BUSY, Database, LockDodger, type OrBusy, type Statement } from '@app/platform';
import type { CheckRow, FraudTables } from '../fraud.tables';
import { ActiveRules } from '../rules/active-rules.cache';
import type { RuleSet } from '../rules/rule.set';
import {
  dropFailed,
  failChecks,
  insertChecks,
  lockSenders,
  readJudgements,
  readWindows,
  redateChecks,
} from './check.statements';
import { type Activities, activities, activityKey, sentBy } from './sender.activity';

/** Fewer failed checks cost less to subtract than to drop. */
const DROP_FROM = 20;

@Injectable()
export class CheckService implements FraudContract {
  private readonly locks = new LockDodger();

  constructor(
    private readonly db: Database<FraudTables>,
    private readonly active: ActiveRules,
  ) {}

  /** One sender's transfers are judged one after another, on every replica, so none slips past a cap. */
  async check(transfers: TransferCheck[]): Promise<OrBusy<Judgement>[]> {
    const rules = await this.active.current();
    return this.locks.run(transfers, (some, skipLocked) => this.judge(some, rules, skipLocked));
  }

  markFailed(transactionIds: string[]): Promise<OrBusy<null>[]> {
    return this.locks.run(transactionIds, async (ids) => {
      await this.db.batches.runUnlessBusy(failChecks(ids));
      return ids.map(() => null);
    });
  }

  private judge(
    transfers: TransferCheck[],
    rules: RuleSet,
    skipLocked: boolean,
  ): Promise<OrBusy<Judgement>[]> {
    return this.db.batches.readThenWrite(
      [
        lockSenders(transfers, skipLocked),
        readJudgements(transfers.map(({ transactionId }) => transactionId)),
        readWindows(transfers, rules),
      ],
      (locks, earlier, windows) => {
        const judged = new Map<string, Judgement>(earlier.map((each) => [each.transactionId, each]));
        const activityOf = activities(windows);
        const checks: CheckRow[] = [];
        const redatings: Statement[] = [];
        const oftenRefused = new Map<string, CheckRow>();
        const judgements = transfers.map((transfer) => {
          if (locks.some(({ busyId }) => busyId === transfer.sender.id)) return BUSY;
          let judgement = judged.get(transfer.transactionId);
          if (!judgement) {
            const check = judgeAndCount(transfer, rules, activityOf);
            checks.push(check);
            const { hasFutureChecks, droppable } = activityOf(transfer, transfer.type);
            if (hasFutureChecks) redatings.push(redateChecks(check));
            if (droppable >= DROP_FROM) oftenRefused.set(activityKey(transfer, transfer.type), check);
            judged.set(transfer.transactionId, (judgement = check));
          }
          return { verdict: judgement.verdict, ruleId: judgement.ruleId };
        });
        const writes = checks.length > 0 ? [...redatings, insertChecks(checks)] : [];
        if (oftenRefused.size > 0) writes.push(dropFailed([...oftenRefused.values()]));
        return { writes, result: judgements };
      },
    );
  }
}

function judgeAndCount(transfer: TransferCheck, rules: RuleSet, activityOf: Activities): CheckRow {
  const { transactionId, sender, amountMinor, currency, type } = transfer;
  const activity = activityOf(transfer, type);
  const { verdict, ruleId } = rules.judge(transfer, sentBy(transfer, activityOf));
  const counts = verdict !== 'Decline';
  if (counts) activity.count(amountMinor);
  return {
    transactionId,
    senderId: sender.id,
    amountMinor,
    currency,
    type,
    checkedAtMs: activity.nowMs,
    runningCount: counts ? activity.running.count : null,
    runningAmountMinor: counts ? activity.running.amountMinor : null,
    verdict,
    ruleId,
  };
}
