import { Injectable, Logger } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import { Counter } from 'prom-client';
import { obstacleOf } from '@app/contracts';
import { AuditTrail, Database, Unavailable } from '@app/platform';
import { type Caller, hasRoleFor, Policy } from '@app/security';
import { AlreadyDecided } from '../../engine/decisions/decision.errors';
import { DecisionService } from '../../engine/decisions/decision.service';
import { MOVES } from '../../engine/driving/outcome.rules';
import { TransactionDriver } from '../../engine/driving/transaction.driver';
import { StandingFinder } from '../../engine/standing.finder';
import { TransactionFinder } from '../../engine/transaction.finder';
import type {
  PayoutResult,
  TransactionRecord,
  TransactionRow,
  TransactionTables,
} from '../../engine/transaction.tables';
import { PayoutFailureDto } from './payout.dto';
import { AlreadyClaimed, CustomerInDebt, NotProcessing, WalletRestricted } from './payout.errors';

const conflicts = new Counter({
  name: 'wallet_payout_conflicts_total',
  help: 'Reports on a withdrawal that contradict the first: paid after failed, failed after paid, or paid twice.',
});

const ACTIONS = { Paid: 'transaction.settle', Unpaid: 'transaction.fail_payout' };

export const conflictAction = (result: PayoutResult): string => `${ACTIONS[result]}_refused`;

type Report = Pick<TransactionRow, 'payoutReference' | 'reason' | 'failureReason'> & {
  payoutResult: PayoutResult;
};

/** The second phase of a customer's withdrawal, for an adapter or an officer. Each step is under the row's lock. */
@Injectable()
export class PayoutService {
  private readonly logger = new Logger(PayoutService.name);

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly transactions: TransactionFinder,
    private readonly decisions: DecisionService,
    private readonly driver: TransactionDriver,
    private readonly standings: StandingFinder,
  ) {}

  /** A repeat passes a later freeze or debt: its claimer may already have called the bank. */
  async claim(caller: Caller, id: string): Promise<TransactionRecord> {
    const { senderId, currency, status, claimedBy } = await this.find(caller, id);
    if (status !== 'Processing' || senderId === null) throw new NotProcessing();
    if (claimedBy === null) await this.refuseUnlessPayable(senderId, currency);
    return this.db.atomically(async (db) => {
      const row = await lock(db, id);
      if (row.status !== 'Processing') throw new NotProcessing();
      if (row.claimedBy === caller.id) return row;
      if (row.claimedBy !== null) throw new AlreadyClaimed();
      const after = { claimedBy: caller.id };
      await db.updateTable('transaction.transactions').set(after).where('id', '=', id).execute();
      await this.audit.record(db, { action: 'transaction.claim', subjectId: id, after });
      return { ...row, ...after };
    });
  }

  /** Whoever knows that the bank has paid may say so, claimed or not. */
  settle(caller: Caller, id: string, reference: string): Promise<TransactionRecord> {
    return this.carryOut(caller, id, {
      payoutResult: 'Paid',
      payoutReference: reference,
      reason: null,
      failureReason: null,
    });
  }

  fail(caller: Caller, id: string, { reason, failureReason }: PayoutFailureDto): Promise<TransactionRecord> {
    return this.carryOut(caller, id, {
      payoutResult: 'Unpaid',
      payoutReference: null,
      reason,
      failureReason,
    });
  }

  private async refuseUnlessPayable(customerId: string, currency: string): Promise<void> {
    // First, so that a chargeback is either seen here or has reached the wallets by the time that they are read.
    const onItsWay = this.db
      .selectFrom('transaction.transactions')
      .select('id')
      .where((where) => where.and({ status: 'Pending', senderId: customerId, isForced: true }));
    if (await onItsWay.limit(1).executeTakeFirst())
      throw new Unavailable({
        detail: 'A debit of this customer is being booked. Claim it again in a moment.',
      });
    const { wallets } = await this.standings.of(customerId);
    if (obstacleOf(wallets.find((wallet) => wallet.currency === currency))) throw new WalletRestricted();
    if (wallets.some(({ availableMinor }) => BigInt(availableMinor) < 0n)) throw new CustomerInDebt();
  }

  /** A report that differs from the first may be the only sign that the bank and the books disagree. */
  private async carryOut(caller: Caller, id: string, report: Report): Promise<TransactionRecord> {
    const { payoutResult, payoutReference: reference, reason } = report;
    const first = await this.report(caller, id, report);
    if (first.payoutResult === payoutResult && first.payoutReference === reference)
      return this.driver.drive(first);
    conflicts.inc();
    this.logger.error(`The reports on withdrawal ${id} disagree: ask the bank what it has paid`);
    const action = conflictAction(payoutResult);
    await this.audit.recordAlone({ action, subjectId: id, after: { reference }, reason });
    throw new AlreadyDecided({ detail: disagreement(first, report) });
  }

  /** The first report is stored and makes the withdrawal `Pending`, so it is carried out whatever fails. */
  private async report(caller: Caller, id: string, report: Report): Promise<TransactionRecord> {
    const found = await this.find(caller, id);
    if (found.payoutResult !== null) return found;
    const { payoutResult, payoutReference, reason, failureReason } = report;
    return this.db.atomically(async (db) => {
      const row = await lock(db, id);
      if (row.payoutResult !== null) return row;
      if (!MOVES[payoutResult].from.includes(row.status)) throw new NotProcessing();
      // Only the claimer knows whether the bank has been asked to pay.
      const isAnothers = row.claimedBy !== null && row.claimedBy !== caller.id;
      if (payoutResult === 'Unpaid' && isAnothers && !hasRoleFor(Policy.Admin, caller))
        throw new AlreadyClaimed();
      const change = {
        status: 'Pending',
        payoutResult,
        payoutReference,
        failureReason,
        reason: reason ?? row.reason,
      } as const;
      await db
        .updateTable('transaction.transactions')
        .set({ ...change, reportedAt: sql`now()`, attempts: 0, nextAttemptAt: sql`default` })
        .where('id', '=', id)
        .execute();
      const audited = {
        before: { status: row.status },
        after: { payoutResult, reference: payoutReference, ...(failureReason && { failureReason }) },
        reason,
      };
      await this.audit.record(db, { action: ACTIONS[payoutResult], subjectId: id, ...audited });
      return { ...row, ...change };
    });
  }

  private find(caller: Caller, id: string): Promise<TransactionRecord> {
    return caller.serviceClient === undefined
      ? this.decisions.getOthers(caller, id)
      : this.transactions.getPayment(id);
  }
}

function disagreement(first: TransactionRow, { payoutResult }: Report): string {
  if (first.payoutResult === 'Unpaid')
    return 'It was reported as not paid, and the customer has the money back. If the bank has paid it, they have it twice.';
  return payoutResult === 'Paid'
    ? 'It was settled under another reference, so the bank may have paid it twice. Ask the bank.'
    : 'It was settled, and the money has left the wallet. If the bank has not paid it, reverse it.';
}

async function lock(db: Transaction<TransactionTables>, id: string): Promise<TransactionRecord> {
  const all = db.selectFrom('transaction.transactions').selectAll().forNoKeyUpdate();
  return { ...(await all.where('id', '=', id).executeTakeFirstOrThrow()), corrections: [] };
}
