import { Injectable, Logger } from '@nestjs/common';
import { sql } from 'kysely';
import { Counter } from 'prom-client';
import { obstacleOf } from '@app/contracts';
import { AuditTrail, Database, invalidField, Unavailable } from '@app/platform';
import { type Caller, hasRoleFor, Policy } from '@app/security';
import { SecondApproval } from '../../engine/creation/second-approval.service';
import { AlreadyDecided } from '../../engine/decisions/decision.errors';
import { DecisionService } from '../../engine/decisions/decision.service';
import {
  lockTransaction,
  type Report,
  RESULT_ACTIONS,
  storeResult,
} from '../../engine/decisions/payout-result.store';
import { MOVES } from '../../engine/driving/outcome.rules';
import { TransactionDriver } from '../../engine/driving/transaction.driver';
import { openReports } from '../../engine/reports/report.table';
import { StandingFinder } from '../../engine/standing.finder';
import { TransactionFinder } from '../../engine/transaction.finder';
import type {
  PayoutResult,
  TransactionRecord,
  TransactionRow,
  TransactionTables,
} from '../../engine/transaction.tables';
import { PayoutFailureDto } from './payout.dto';
import {
  AlreadyClaimed,
  CustomerInDebt,
  NotProcessing,
  PaymentReported,
  WalletRestricted,
} from './payout.errors';

const conflicts = new Counter({
  name: 'wallet_payout_conflicts_total',
  help: 'Reports on a withdrawal that contradict the first: paid after failed, failed after paid, or paid twice.',
});

export const conflictAction = (result: PayoutResult): string => `${RESULT_ACTIONS[result]}_refused`;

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
    private readonly secondApproval: SecondApproval,
  ) {}

  /** A repeat passes a later freeze or debt: its claimer may already have called the bank. */
  async claim(caller: Caller, id: string): Promise<TransactionRecord> {
    const { senderId, currency, status, claimedBy } = await this.find(caller, id);
    if (status !== 'Processing' || senderId === null) throw new NotProcessing();
    const [obstacle] = claimedBy === null ? await this.obstaclesOf([senderId], currency) : [];
    if (obstacle) throw obstacle;
    return this.db.atomically(async (db) => {
      const row = await lockTransaction(db, id);
      if (row.status !== 'Processing') throw new NotProcessing();
      if (row.claimedBy === caller.id) return row;
      if (row.claimedBy !== null) throw new AlreadyClaimed();
      if (await openReports(db).where('transactionId', '=', id).executeTakeFirst())
        throw new PaymentReported();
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

  /** Customer for customer, why their withdrawal must not be paid out now. */
  async obstaclesOf(customerIds: string[], currency: string): Promise<(Error | undefined)[]> {
    // First, so that a chargeback is either seen here or has reached the wallets by the time that they are read.
    const onTheirWay = await this.db
      .selectFrom('transaction.transactions')
      .select('senderId')
      .where((where) => where.and({ status: 'Pending', isForced: true }))
      .where(sql<boolean>`sender_id = any(${customerIds})`)
      .execute();
    const obstacleFor = async (customerId: string): Promise<Error | undefined> => {
      if (onTheirWay.some(({ senderId }) => senderId === customerId))
        return new Unavailable({
          detail: 'A debit of this customer is being booked. Claim it again in a moment.',
        });
      const { wallets } = await this.standings.of(customerId);
      if (obstacleOf(wallets.find((wallet) => wallet.currency === currency))) return new WalletRestricted();
      return wallets.some(({ availableMinor }) => BigInt(availableMinor) < 0n)
        ? new CustomerInDebt()
        : undefined;
    };
    return Promise.all(customerIds.map(obstacleFor));
  }

  /** A report that differs from the first may be the only sign that the bank and the books disagree. */
  private async carryOut(caller: Caller, id: string, report: Report): Promise<TransactionRecord> {
    const { payoutResult, payoutReference: reference, reason } = report;
    const first = await this.report(caller, id, report);
    if (first.payoutResult === null) return first;
    if (first.payoutResult === payoutResult && first.payoutReference === reference)
      return this.driver.drive(first);
    conflicts.inc();
    this.logger.error(`The reports on withdrawal ${id} disagree: ask the bank what it has paid`);
    const action = conflictAction(payoutResult);
    await this.audit.recordAlone({ action, subjectId: id, after: { reference }, reason });
    throw new AlreadyDecided({ detail: disagreement(first, report) });
  }

  /** The first report stands. One that needs a second officer is only noted, and leaves the withdrawal with no result. */
  private async report(caller: Caller, id: string, report: Report): Promise<TransactionRecord> {
    const found = await this.find(caller, id);
    if (found.payoutResult !== null) return found;
    return this.db.atomically(async (db) => {
      const row = await lockTransaction(db, id);
      if (row.payoutResult !== null) return row;
      if (!MOVES[report.payoutResult].from.includes(row.status)) throw new NotProcessing();
      if (report.payoutResult === 'Paid') return storeResult(db, this.audit, row, report);

      // Only the claimer knows whether the bank has been asked to pay. A file's withdrawals are any officer's.
      const isAnothers = row.claimedBy !== null && row.claimedBy !== caller.id;
      if (isAnothers && !hasRoleFor(row.payoutFileId ? Policy.Officer : Policy.Admin, caller))
        throw new AlreadyClaimed();
      if (!row.isHandedOver) return storeResult(db, this.audit, row, report);

      const { reason, failureReason } = report;
      if (failureReason === null || reason === null)
        throw invalidField(
          'failureReason',
          'required',
          "is required, since its payout file would still pay it: give the bank's reason",
        );
      const isSecond = row.failureRequest !== null && row.failureRequest.requestedBy !== caller.id;
      if (isSecond || !this.secondApproval.isOn) return storeResult(db, this.audit, row, report);
      const failureRequest = { requestedBy: caller.id, reason, failureReason };
      await db.updateTable('transaction.transactions').set({ failureRequest }).where('id', '=', id).execute();
      await this.audit.record(db, {
        action: 'transaction.request_failure',
        subjectId: id,
        after: { failureReason },
        reason,
      });
      return { ...row, failureRequest };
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
