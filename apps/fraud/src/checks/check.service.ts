import { Injectable } from '@nestjs/common';
import { ASK_ALONE, type FraudContract, type Judgement, type OrAlone, type Payment } from '@app/contracts';
import { Batcher, BUSY, Database, LockDodger, type OrBusy, type Statement, Unavailable } from '@app/platform';
import type { CheckRow, FraudTables } from '../fraud.tables';
import { ActiveRules } from '../rules/active-rules.cache';
import type { Answers, RuleSet } from '../rules/rule.set';
import {
  dropFailed,
  failChecks,
  insertChecks,
  lockSenders,
  readJudgements,
  readWindows,
  redateChecks,
} from './check.statements';
import { OutsideAsker } from './outside.asker';
import { type Activities, activities, activityKey, sentBy } from './sender.activity';

/** Fewer failed checks cost less to subtract than to drop. */
const DROP_FROM = 20;

type Asked = Payment & { answers?: Answers };

export function orChanged(judgement: OrAlone): Judgement {
  if (judgement === ASK_ALONE)
    throw new Unavailable({ cause: 'the fraud rules changed while one of them asked' });
  return judgement;
}

@Injectable()
export class CheckService implements FraudContract {
  private readonly locks = new LockDodger();
  private readonly answered = new Batcher('judge alone', (payments: Asked[]) => this.check(payments));

  constructor(
    private readonly db: Database<FraudTables>,
    private readonly active: ActiveRules,
    private readonly asker: OutsideAsker,
  ) {}

  /** One sender's transfers are judged one after another, on every replica, so none slips past a cap. */
  async check(transfers: Asked[]): Promise<OrBusy<OrAlone>[]> {
    const rules = await this.active.current();
    return this.locks.run(transfers, (some, skipLocked) => this.judge(some, rules, skipLocked));
  }

  async checkAlone(payment: Payment): Promise<Judgement> {
    const answers = await this.asker.answersOn(payment, await this.active.current());
    return orChanged(await this.answered.submit({ ...payment, answers }));
  }

  markFailed(transactionIds: string[]): Promise<OrBusy<null>[]> {
    return this.locks.run(transactionIds, async (ids) => {
      await this.db.batches.runUnlessBusy(failChecks(ids));
      return ids.map(() => null);
    });
  }

  private judge(transfers: Asked[], rules: RuleSet, skipLocked: boolean): Promise<OrBusy<OrAlone>[]> {
    return this.db.batches.readThenWrite(
      [
        lockSenders(transfers, skipLocked),
        readJudgements(transfers.map(({ id }) => id)),
        readWindows(transfers, rules),
      ],
      (locks, earlier, windows) => {
        const judged = new Map<string, Judgement>(earlier.map((each) => [each.transactionId, each]));
        const activityOf = activities(windows);
        const checks: CheckRow[] = [];
        const redatings: Statement[] = [];
        const oftenRefused = new Map<string, CheckRow>();
        const judgements = transfers.map((transfer) => {
          if (locks.some(({ busyId }) => busyId === transfer.customer.id)) return BUSY;
          let judgement = judged.get(transfer.id);
          if (!judgement) {
            const reached = rules.judge(transfer, sentBy(transfer, activityOf), transfer.answers);
            if (reached === ASK_ALONE) return ASK_ALONE;
            const check = count(transfer, reached, activityOf);
            checks.push(check);
            const { hasFutureChecks, droppable } = activityOf(transfer, transfer.type);
            if (hasFutureChecks) redatings.push(redateChecks(check));
            if (droppable >= DROP_FROM) oftenRefused.set(activityKey(transfer, transfer.type), check);
            judged.set(transfer.id, (judgement = check));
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

function count(transfer: Payment, { verdict, ruleId }: Judgement, activityOf: Activities): CheckRow {
  const { id: transactionId, customer, amountMinor, currency, type } = transfer;
  const activity = activityOf(transfer, type);

  // With either action, a deposit does not reach its wallet.
  const counts = type === 'Deposit' ? verdict === 'Approve' : verdict !== 'Decline';
  if (counts) activity.count(amountMinor);
  return {
    transactionId,
    senderId: customer.id,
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
