import { Injectable } from '@nestjs/common';
import type { Expression, ExpressionBuilder, SelectQueryBuilder, SqlBool } from 'kysely';
import { Database, newestFirst, NotFound, orNotFound } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import type { TransactionRow, TransactionTables } from '../transaction.tables';
import type { HistoryQuery, SearchQuery } from './history.dto';

type Select = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;
type Condition = (
  where: ExpressionBuilder<TransactionTables, 'transaction.transactions'>,
) => Expression<SqlBool>;

const sentBy =
  (number: string): Condition =>
  (where) =>
    where('senderCustomerNumber', '=', number);
const sentTo =
  (number: string): Condition =>
  (where) =>
    where('receiverCustomerNumber', '=', number);
/** A receiver learns of a transaction only once the money is theirs. */
const receivedBy =
  (number: string): Condition =>
  (where) =>
    where.and([sentTo(number)(where), where('status', '=', 'Completed')]);

/** Lists answer with one row more than the page, for `toPage`. */
@Injectable()
export class HistoryService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
  ) {}

  async get(id: string): Promise<TransactionRow> {
    return orNotFound(await this.all().where('id', '=', id).executeTakeFirst());
  }

  /** A payment adapter sees deposits and withdrawals, and nothing that customers send each other. */
  async getPayment(id: string): Promise<TransactionRow> {
    const payments = this.all().where('type', 'in', ['Deposit', 'Withdrawal']);
    return orNotFound(await payments.where('id', '=', id).executeTakeFirst());
  }

  async getOwn(caller: Caller, id: string): Promise<TransactionRow> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    if (!number) throw new NotFound();
    const own = this.all().where((where) => where.or([sentBy(number)(where), receivedBy(number)(where)]));
    return orNotFound(await own.where('id', '=', id).executeTakeFirst());
  }

  async listOwn(caller: Caller, query: HistoryQuery): Promise<TransactionRow[]> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    return number ? this.eitherOf(sentBy(number), receivedBy(number), query) : [];
  }

  search(query: SearchQuery): Promise<TransactionRow[]> {
    const { customerNumber: number } = query;
    return number ? this.eitherOf(sentBy(number), sentTo(number), query) : this.page(query).execute();
  }

  /** A page from each index, merged. With `or`, PostgreSQL would sort the customer's whole history. */
  private eitherOf(first: Condition, second: Condition, query: HistoryQuery): Promise<TransactionRow[]> {
    const side = (condition: Condition): Select =>
      this.db.selectFrom(this.page(query).where(condition).as('side')).selectAll() as unknown as Select;
    return side(first)
      .unionAll(side(second))
      .orderBy('id', 'desc')
      .limit(query.limit + 1)
      .execute();
  }

  private page(query: HistoryQuery): Select {
    let select = this.all();
    if (query.type) select = select.where('type', '=', query.type);
    if (query.status) select = select.where('status', '=', query.status);
    return newestFirst(select, query);
  }

  private all(): Select {
    return this.db.selectFrom('transaction.transactions').selectAll();
  }
}
