import { Injectable } from '@nestjs/common';
import { type Expression, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import { Database, NotFound, orNotFound, pageInOrder } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { withRelatives } from '../remainders/remainder.repository';
import { SHOWN_FIELDS, type ShownRecord, STAFF_FIELDS, type StaffRecord } from '../transaction.dto';
import type { TransactionRecord, TransactionRow, TransactionTables } from '../transaction.tables';
import { amountCondition } from './amount.filter';
import { completedWithin } from './completion.filter';
import { ALL_SIDES, OWN_SIDES, type Side, sidesWith } from './customer.sides';
import { type HistoryQuery, PAYMENT_TYPES, type PaymentsQuery, type SearchQuery } from './history.dto';
import { isPlain, PreparedPage } from './prepared.page';
import { directionOf, matches } from './search.filters';

type Select = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;

/** A payment adapter sees what crosses the bank, and nothing that customers send each other. */
const IS_PAYMENT = sql<boolean>`(type in ('Deposit', 'Withdrawal') or (type = 'Reversal' and reference is not null))`;

function isOn({ column, condition }: Side, customerNumber: string): Expression<SqlBool> {
  return sql`(${sql.raw(column)} = ${customerNumber} and ${sql.raw(condition)})`;
}

function bySide(page: Select, sides: Side[], customerNumber: string, { status }: SearchQuery): Select[] {
  return sidesWith(status, sides).map((side) => page.where(isOn(side, customerNumber)));
}

/** Lists answer with one row more than the page, for `toPage`. */
@Injectable()
export class HistoryService {
  private readonly ownPage: PreparedPage<ShownRecord>;
  private readonly staffPage: PreparedPage<StaffRecord>;

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
  ) {
    this.ownPage = new PreparedPage(db, OWN_SIDES, SHOWN_FIELDS);
    this.staffPage = new PreparedPage(db, ALL_SIDES, STAFF_FIELDS);
  }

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
      this.all().where((where) => where.or(OWN_SIDES.map((side) => isOn(side, number)))),
      id,
    );
  }

  listOwn(customerNumber: string, query: HistoryQuery): Promise<ShownRecord[]> {
    if (isPlain(query)) return this.ownPage.read(customerNumber, query);
    return this.many(this.merged(bySide(this.page(query), OWN_SIDES, customerNumber, query), query));
  }

  async search(query: SearchQuery): Promise<StaffRecord[]> {
    const { customerNumber, completedFrom: from, completedTo: to } = query;
    if (customerNumber && isPlain(query)) return this.staffPage.read(customerNumber, query);
    const page = this.page(query).where(await amountCondition(this.db, query));
    const parts = (from ?? to) ? completedWithin(page, { from, to }) : [page];
    const sides = parts.flatMap((part) =>
      customerNumber ? bySide(part, ALL_SIDES, customerNumber, query) : part,
    );
    return this.many(this.merged(sides, query));
  }

  /** The first page of several, as one. */
  private merged(pages: Select[], query: SearchQuery): Select {
    return pages
      .map((page) => this.db.selectFrom(page.as('part')).selectAll() as unknown as Select)
      .reduce((others, next) => others.unionAll(next))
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
