import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, pageInOrder } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../../engine/customer.finder';
import { withCorrections } from '../../engine/remainders/remainder.repository';
import type { Select, TransactionRecord, TransactionTables } from '../../engine/transaction.tables';
import { ALL_SIDES, isOn, ownSides, type Side, sidesWith } from '../../engine/views/customer.sides';
import { CustomerView } from '../../engine/views/customer.view';
import {
  SHOWN_FIELDS,
  type ShownRecord,
  STAFF_FIELDS,
  type StaffRecord,
  TransactionPageDto,
} from '../../engine/views/transaction.dto';
import { amountCondition } from './amount.filter';
import { completedWithin } from './completion.filter';
import { type HistoryQuery, PAYMENT_TYPES, type PaymentsQuery, type SearchQuery } from './history.dto';
import { isPlain, PreparedPage } from './prepared.page';
import { directionOf, matches } from './search.filters';

/** The index by address leaves out what is `Pending`, which is found by its status. */
const PENDING_OR_NOT = [sql<boolean>`status <> 'Pending'`, sql<boolean>`status = 'Pending'`];

function bySide(page: Select, sides: Side[], customerNumber: string, { status }: SearchQuery): Select[] {
  return sidesWith(status, sides).map((side) => page.where(isOn(side, customerNumber)));
}

/** Lists of rows answer with one row more than the page, for `toPage`. */
@Injectable()
export class HistoryService {
  private readonly ownPage: PreparedPage<ShownRecord>;
  private readonly staffPage: PreparedPage<StaffRecord>;

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
    private readonly view: CustomerView,
  ) {
    this.ownPage = new PreparedPage(db, ownSides(), SHOWN_FIELDS);
    this.staffPage = new PreparedPage(db, ALL_SIDES, STAFF_FIELDS);
  }

  listPayments(query: PaymentsQuery): Promise<TransactionRecord[]> {
    return this.many(this.page(query).where('type', 'in', PAYMENT_TYPES));
  }

  async listOwn(caller: Caller, query: HistoryQuery): Promise<TransactionPageDto> {
    const own = (await this.customers.byCaller(caller))?.customerNumber;
    if (!own) return { items: [], nextCursor: null };
    const sides = ownSides().filter(({ column }) => column.startsWith(query.role ?? ''));
    const rows = await (isPlain(query)
      ? this.ownPage.read(own, query)
      : this.many(this.merged(bySide(this.page(query), sides, own, query), query)));
    return this.view.page(own, rows, query);
  }

  async search(query: SearchQuery): Promise<StaffRecord[]> {
    const { customerNumber, completedFrom: from, completedTo: to } = query;
    if (customerNumber && isPlain(query)) return this.staffPage.read(customerNumber, query);
    const page = this.page(query).where(await amountCondition(this.db, query));
    const byStatus =
      query.ipAddress && !query.status ? PENDING_OR_NOT.map((each) => page.where(each)) : [page];
    const parts =
      (from ?? to) ? completedWithin(page.where('status', '=', 'Completed'), { from, to }) : byStatus;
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

  private async many(select: Select): Promise<TransactionRecord[]> {
    return withCorrections(this.db, await select.execute());
  }

  private all(): Select {
    return this.db.selectFrom('transaction.transactions').selectAll();
  }
}
