import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, Database } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { TransactionDriver } from '../driving/transaction.driver';
import { HistoryService } from '../history/history.service';
import { AlreadyDecided, NotInReview } from '../transaction.errors';
import type { TransactionRow, TransactionTables } from '../transaction.tables';

const ACTIONS = { Approved: 'transaction.approve', Rejected: 'transaction.reject' };

@Injectable()
export class ReviewService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly customers: CustomerFinder,
    private readonly history: HistoryService,
    private readonly driver: TransactionDriver,
  ) {}

  /** The first decision is stored and makes the transaction `Pending` again, so it is carried out whatever fails. */
  async decide(
    caller: Caller,
    id: string,
    decision: keyof typeof ACTIONS,
    reason: string,
  ): Promise<TransactionRow> {
    await this.customers.refuseOwn(caller, await this.history.get(id));
    const won = await this.db.transaction().execute(async (db) => {
      const decided = await db
        .updateTable('transaction.transactions')
        .set({
          decision,
          reason,
          status: 'Pending',
          decidedAt: sql`now()`,
          attempts: 0,
          nextAttemptAt: sql`default`,
        })
        .where('id', '=', id)
        .where('status', '=', 'InReview')
        .returningAll()
        .executeTakeFirst();
      const change = { before: { status: 'InReview' }, after: { decision }, reason };
      if (decided) await this.audit.record(db, { action: ACTIONS[decision], subjectId: id, ...change });
      return decided;
    });
    const transaction = won ?? (await this.history.get(id));
    if (transaction.decision === null) throw new NotInReview();
    if (transaction.decision !== decision) throw new AlreadyDecided();
    return this.driver.drive(transaction);
  }
}
