import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, Database, SecondApproverNeeded } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder, refuseOwn } from '../customer.finder';
import { MOVES } from '../driving/outcome.rules';
import { TransactionDriver } from '../driving/transaction.driver';
import { TransactionFinder } from '../transaction.finder';
import { kindOf } from '../transaction.kinds';
import type { TransactionRecord, TransactionTables } from '../transaction.tables';
import { AlreadyDecided, NotCancellable, NotInReview } from './decision.errors';
import { lockTransaction, storeResult } from './payout-result.store';

const ACTIONS = {
  Approved: 'transaction.approve',
  Rejected: 'transaction.reject',
  Cancelled: 'transaction.cancel',
};

/** The first decision is stored and makes the transaction `Pending`, so it is carried out whatever fails. */
@Injectable()
export class DecisionService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly customers: CustomerFinder,
    private readonly transactions: TransactionFinder,
    private readonly driver: TransactionDriver,
  ) {}

  async review(
    caller: Caller,
    id: string,
    decision: 'Approved' | 'Rejected',
    reason: string,
  ): Promise<TransactionRecord> {
    const found = await this.getOthers(caller, id);
    if (found.failureRequest)
      return this.driver.drive(await this.reviewFailure(caller, id, decision, reason));
    if (decision === 'Approved' && found.needsApproval && found.callerId === caller.id)
      throw new SecondApproverNeeded();
    const transaction = await this.decide(caller, id, decision, reason);
    if (transaction.decision === null) throw new NotInReview();
    if (transaction.decision !== decision)
      throw new AlreadyDecided({
        detail: `It was ${transaction.decision.toLowerCase()} before, and that stands.`,
      });
    return this.driver.drive(transaction);
  }

  /** A colleague's word on failing a payout that may be at the bank. */
  private reviewFailure(
    caller: Caller,
    id: string,
    decision: 'Approved' | 'Rejected',
    reason: string,
  ): Promise<TransactionRecord> {
    return this.db.atomically(async (db) => {
      const row = await lockTransaction(db, id);
      const request = row.failureRequest;
      if (row.payoutResult === 'Unpaid' && decision === 'Approved') return row;
      if (!request || row.status !== 'Processing') throw new NotInReview();
      if (decision === 'Rejected') {
        await db
          .updateTable('transaction.transactions')
          .set({ failureRequest: null })
          .where('id', '=', id)
          .execute();
        await this.audit.record(db, {
          action: 'transaction.reject_failure',
          subjectId: id,
          before: request,
          after: {},
          reason,
        });
        return { ...row, failureRequest: null };
      }
      if (request.requestedBy === caller.id) throw new SecondApproverNeeded();
      return storeResult(db, this.audit, row, {
        payoutResult: 'Unpaid',
        payoutReference: null,
        reason,
        failureReason: request.failureReason,
      });
    });
  }

  async cancelOwn(caller: Caller, id: string): Promise<TransactionRecord> {
    const found = await this.transactions.getOwn(caller, id);
    if (found.callerId !== caller.id) throw new NotCancellable();
    if (kindOf(found).isBinding)
      throw new NotCancellable({ detail: 'Its price is fixed, so only staff can cancel it.' });
    return this.cancel(caller, id, null);
  }

  async cancelAny(caller: Caller, id: string, reason: string): Promise<TransactionRecord> {
    const found = await this.getOthers(caller, id);
    if (kindOf(found).isMovedByBank && !found.needsApproval)
      throw new NotCancellable({ detail: 'The bank has already moved its money.' });
    return this.cancel(caller, id, reason);
  }

  /** The money may have moved unbeknown to this module, so the ledger's answer decides. */
  private async cancel(caller: Caller, id: string, reason: string | null): Promise<TransactionRecord> {
    const decided = await this.decide(caller, id, 'Cancelled', reason);
    if (decided.decision !== 'Cancelled' || decided.payoutResult !== null) throw new NotCancellable();
    const transaction = await this.driver.drive(decided);
    if (transaction.status !== 'Pending' && transaction.failureCode !== 'cancelled')
      throw new NotCancellable();
    return transaction;
  }

  /** A transaction that is not the caller's own. */
  async getOthers(caller: Caller, id: string): Promise<TransactionRecord> {
    const transaction = await this.transactions.get(id);
    refuseOwn(await this.customers.byCaller(caller), transaction);
    return transaction;
  }

  /** Answers with the transaction, whoever has decided it. Staff give a reason, and only they are audited. */
  private async decide(
    caller: Caller,
    id: string,
    decision: keyof typeof ACTIONS,
    reason: string | null,
  ): Promise<TransactionRecord> {
    const won = await this.db.atomically(async (db) => {
      const before = await db
        .selectFrom('transaction.transactions')
        .select('status')
        .where('id', '=', id)
        .where('status', 'in', MOVES[decision].from)
        .where('decision', 'is', null)
        .where('payoutResult', 'is', null)
        .forNoKeyUpdate()
        .executeTakeFirst();
      if (!before) return undefined;
      if (reason !== null)
        await this.audit.record(db, {
          action: ACTIONS[decision],
          subjectId: id,
          before,
          after: { decision },
          reason,
        });
      return db
        .updateTable('transaction.transactions')
        .set({
          status: 'Pending',
          decision,
          decidedAt: sql`now()`,
          decidedBy: caller.id,
          decisionReason: reason,
          reason: sql`coalesce(reason, ${reason})`,
          attempts: 0,
          nextAttemptAt: sql`default`,
        })
        .where('id', '=', id)
        .returningAll()
        .executeTakeFirstOrThrow();
    });
    return won ? { ...won, corrections: [] } : this.transactions.get(id);
  }
}
