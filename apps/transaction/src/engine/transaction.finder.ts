import { Injectable } from '@nestjs/common';
import { type Expression, sql, type SqlBool } from 'kysely';
import { Database, orNotFound } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from './customer.finder';
import { withCorrections } from './remainders/remainder.repository';
import type { TransactionRecord, TransactionTables } from './transaction.tables';
import { isOn, ownSides } from './views/customer.sides';

/** A payment adapter sees what crosses the bank, and nothing that customers send each other. */
const IS_PAYMENT = sql<boolean>`(type in ('Deposit', 'Withdrawal') or (type = 'Reversal' and reference is not null))`;

/** Finds one transaction by its id, for each kind of caller. */
@Injectable()
export class TransactionFinder {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
  ) {}

  async get(id: string, condition: Expression<SqlBool> = sql`true`): Promise<TransactionRecord> {
    const select = this.db.selectFrom('transaction.transactions').selectAll().where('id', '=', id);
    return orNotFound((await withCorrections(this.db, await select.where(condition).execute()))[0]);
  }

  getPayment(id: string): Promise<TransactionRecord> {
    return this.get(id, IS_PAYMENT);
  }

  async getOwn(caller: Caller, id: string): Promise<TransactionRecord> {
    const { customerNumber } = orNotFound(await this.customers.byCaller(caller));
    const sides = ownSides().map((side) => isOn(side, customerNumber));
    return this.get(id, sql`(${sql.join(sides, sql` or `)})`);
  }
}
