import { Injectable } from '@nestjs/common';
import { type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import { Database, NotFound, orNotFound, pageInOrder } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { withRelatives } from '../remainders/remainder.repository';
import { DISCREET_TYPES } from '../transaction.kinds';
import type { TransactionRecord, TransactionRow, TransactionTables } from '../transaction.tables';
import { amountCondition } from './amount.filter';
import { type HistoryQuery, PAYMENT_TYPES, type PaymentsQuery, type SearchQuery } from './history.dto';
import { matches, type Where } from './search.filters';

type Select = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;
type Condition = (where: Where) => Expression<SqlBool>;

/** All of it has gone into `Suspense`, and so none to or from the customer whom it names. */
const IS_PARKED = sql<boolean>`abs(coalesce(parked_minor, 0)) = amount_minor`;

/** A payment adapter sees what crosses the bank, and nothing that customers send each other. */
const IS_PAYMENT = sql<boolean>`(type in ('Deposit', 'Withdrawal') or (type = 'Reversal' and reference is not null))`;

/** What a customer sees: as the sender, and as the receiver, who learns of money only once it is theirs. */
function shownTo(number: string): [Condition, Condition] {
  return [
    (where) =>
      where.and([
        where('senderCustomerNumber', '=', number),
        where.or([where('status', '=', 'Completed'), where('type', 'not in', DISCREET_TYPES)]),
        where.not(IS_PARKED),
      ]),
    (where) =>
      where.and([where.and({ receiverCustomerNumber: number, status: 'Completed' }), where.not(IS_PARKED)]),
  ];
}

/** Lists answer with one row more than the page, for `toPage`. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
  ) {}

  get(id: string): Promise<TransactionRecord> {
    return this.one(this.all(), id);
  }

  getPayment(id: string): Promise<TransactionRecord> {
    return this.one(this.all().where(IS_PAYMENT), id);
  }

  listPayments(query: PaymentsQuery): Promise<TransactionRecord[]> {
    return this.many(this.page(query).where('type', 'in', PAYMENT_TYPES));
  }

  async getOwn(caller: Caller, id: string): Promise<TransactionRecord> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    if (!number) throw new NotFound();
    return this.one(
      this.all().where((where) => where.or(shownTo(number).map((side) => side(where)))),
      id,
    );
  }

  async listOwn(caller: Caller, query: HistoryQuery): Promise<TransactionRecord[]> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    return number ? this.many(this.eitherOf(shownTo(number), query)) : [];
  }

  async search(query: SearchQuery): Promise<TransactionRecord[]> {
    const { customerNumber: number } = query;
    const hasAmount = await amountCondition(this.db, query);
    if (!number) return this.many(this.page(query).where(hasAmount));
    const sent: Condition = (where) => where('senderCustomerNumber', '=', number).and(hasAmount);
    const received: Condition = (where) => where('receiverCustomerNumber', '=', number).and(hasAmount);
    return this.many(this.eitherOf([sent, received], query));
  }

  /** A page from each index, merged. With `or`, PostgreSQL would sort the customer's whole history. */
  private eitherOf([first, second]: [Condition, Condition], query: SearchQuery): Select {
    const side = (condition: Condition): Select =>
      this.db.selectFrom(this.page(query).where(condition).as('side')).selectAll() as unknown as Select;
    return side(first)
      .unionAll(side(second))
      .orderBy('id', directionOf(query))
      .limit(query.limit + 1);
  }

  private page(query: SearchQuery): Select {
    return pageInOrder(
      this.all().where((where) => matches(where, query)),
      query,
      directionOf(query),
    );
  }

  private async one(select: Select, id: string): Promise<TransactionRecord> {
    return orNotFound((await this.many(select.where('id', '=', id)))[0]);
  }

  private async many(select: Select): Promise<TransactionRecord[]> {
    return withRelatives(this.db, await select.execute());
  }

  private all(): Select {
    return this.db.selectFrom('transaction.transactions').selectAll();
  }
}

function directionOf({ order }: SearchQuery): 'asc' | 'desc' {
  return order === 'oldest' ? 'asc' : 'desc';
}
