import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import {
  type Allowance,
  type BankingContract,
  type BankNews,
  type BankOrder,
  type FiledPayout,
  inNameOf,
  MOST_NEWS,
  type OrderResult,
  type Person,
} from '@app/contracts';
import { Database } from '@app/platform';
import { SecondApproval } from '../engine/creation/second-approval.service';
import type { TransactionTables } from '../engine/transaction.tables';
import { FilingService } from './filing.service';
import { movementOf } from './movement.rules';
import { OrderService } from './order.service';

@Injectable()
export class BankingService implements BankingContract {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly approval: SecondApproval,
    private readonly orders: OrderService,
    private readonly filing: FilingService,
  ) {}

  async news(): Promise<BankNews> {
    const oldest = this.db
      .selectFrom('transaction.bankNews')
      .selectAll()
      .orderBy('position')
      .limit(MOST_NEWS);
    const rows = await this.db
      .selectFrom(oldest.as('news'))
      .innerJoin('transaction.transactions as row', 'row.id', 'news.id')
      .selectAll('row')
      .select('position')
      .execute();
    return {
      positions: rows.map(({ position }) => String(position)),
      movements: rows.flatMap((row) => movementOf(row) ?? []),
    };
  }

  /** A row that is locked is changing, and so will be news again. */
  async forget(positions: string[]): Promise<void> {
    await sql`
      delete from transaction.bank_news where id = any(array(
        select id from transaction.bank_news where position = any(${positions}::bigint[]) for update skip locked))`.execute(
      this.db,
    );
  }

  carryOut(orders: BankOrder[], person: Person): Promise<OrderResult[]> {
    return inNameOf(person, () => this.orders.carryOut(orders, person.caller));
  }

  secondApproval(): Promise<{ isOn: boolean }> {
    return Promise.resolve({ isOn: this.approval.isOn });
  }

  allow({ isDryRun, ...allowance }: Allowance): Promise<{ fits: boolean }> {
    const row = { ...allowance, amountMinor: BigInt(allowance.amountMinor), createdAt: new Date() };
    return this.db.atomically(async (db) => {
      if (await this.approval.isNeeded(db, { ...row, feeMinor: null, isForced: false }))
        return { fits: false };
      if (!isDryRun)
        await db
          .insertInto('transaction.allowances')
          .values(row)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      return { fits: true };
    });
  }

  claimPayouts(fileId: string, person: Person): Promise<FiledPayout[]> {
    return inNameOf(person, () => this.filing.claim(fileId, person.caller));
  }

  handOver(fileId: string): Promise<string[]> {
    return this.filing.handOver(fileId);
  }

  async suspenseDebits(currency: string): Promise<{ totalMinor: string }> {
    const left = sql`diverted_minor + (
      select coalesce(sum(suspense_minor), 0) from transaction.transactions as correction
      where correction.deposit_id = transactions.id and correction.status = 'Completed')`;
    return this.db
      .selectFrom('transaction.transactions')
      .select(sql<string>`(-coalesce(sum(${left}), 0))::text`.as('totalMinor'))
      .where(sql<boolean>`suspense_reason is not null and diverted_minor < 0`)
      .where('currency', '=', currency)
      .executeTakeFirstOrThrow();
  }
}
