import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import type { BankOrder, OrderAs, OrderResult } from '@app/contracts';
import { AuditTrail, ChangedMeanwhile, Database, holdLock, OwnAccount } from '@app/platform';
import type { Caller } from '@app/security';
import { auditedIntent } from '../engine/creation/intent.repository';
import { CustomerFinder } from '../engine/customer.finder';
import { TransactionDriver } from '../engine/driving/transaction.driver';
import type { Intent } from '../engine/transaction.intent';
import type { TransactionRecord, TransactionRow, TransactionTables } from '../engine/transaction.tables';
import { depositLockOf } from '../flows/deposits/line-deposit.finder';
import { depositIntent, refusalOf } from './line.intents';

interface TopUp {
  order: OrderAs<'Deposit'>;
  intent: TransactionRecord;
}

/** Books the lines that are certainly top-ups. A statement has thousands, so they share their statements and their commit. */
@Injectable()
export class TopUpService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly customers: CustomerFinder,
    private readonly driver: TransactionDriver,
  ) {}

  /** Answers with those that it refuses. */
  async book(orders: OrderAs<'Deposit'>[], uploader: Caller): Promise<Map<BankOrder, OrderResult>> {
    const refused = new Map<BankOrder, OrderResult>();
    if (orders.length === 0) return refused;
    const receivers = await Promise.all(
      orders.map(({ customerNumber }) => this.customers.byNumber(customerNumber)),
    );
    const topUps = orders.flatMap((order, index): TopUp[] => {
      const receiver = receivers[index];
      if (receiver?.identityId !== uploader.id)
        return [{ order, intent: depositIntent(order, uploader, receiver?.id ?? null) }];
      refused.set(order, refusalOf(new OwnAccount()));
      return [];
    });

    const { stored, outdated } = await this.db.atomically((db) => this.store(db, topUps));
    for (const { order } of outdated) refused.set(order, refusalOf(new ChangedMeanwhile()));
    await this.driver.driveAll(stored);
    return refused;
  }

  /** One is outdated if a deposit that may be the same payment has been stored since its line was decided. */
  private async store(
    db: Transaction<TransactionTables>,
    topUps: TopUp[],
  ): Promise<{ stored: TransactionRecord[]; outdated: TopUp[] }> {
    const intents = topUps.map(({ intent }) => intent);
    const all = <Key extends keyof Intent>(key: Key): Intent[Key][] => intents.map((intent) => intent[key]);
    for (const currency of [...new Set(all('currency'))].sort()) await holdLock(db, depositLockOf(currency));

    const others = sql`
      select count(*) from transaction.transactions
      where type = 'Deposit' and amount_minor = asked.amount_minor and currency = asked.currency and bank_line_id is null`;
    const { rows } = await sql<{ isStored: boolean; deposits: bigint }>`
      select exists (select from transaction.transactions where reference = asked.reference and type = 'Deposit') as is_stored,
        (${others} and receiver_id = asked.receiver_id) + (${others} and receiver_id is null) as deposits
      from unnest(${all('reference')}::text[], ${all('amountMinor')}::bigint[], ${all('currency')}::text[], ${all('receiverId')}::uuid[])
        with ordinality as asked (reference, amount_minor, currency, receiver_id, place)
      order by place`.execute(db);
    const isNew = (index: number): boolean => rows[index]?.isStored === false;
    const outdated = topUps.filter(
      ({ order }, index) => isNew(index) && Number(rows[index]?.deposits) !== order.knownDeposits,
    );
    const stored = topUps
      .filter((topUp, index) => isNew(index) && !outdated.includes(topUp))
      .map(({ intent }) => intent);
    if (stored.length === 0) return { stored, outdated };

    // What is left out gets its default, and the statement is a quarter of the size.
    const values = stored.map(
      (intent) =>
        pickBy(
          intent,
          (value, name) => value !== null && value !== false && name !== 'corrections',
        ) as TransactionRow,
    );
    await db.insertInto('transaction.transactions').values(values).execute();
    await this.audit.recordAll(db, stored.map(auditedIntent));
    return { stored, outdated };
  }
}

function pickBy(row: object, isKept: (value: unknown, name: string) => boolean): object {
  return Object.fromEntries(Object.entries(row).filter(([name, value]) => isKept(value, name)));
}
