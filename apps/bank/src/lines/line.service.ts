import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import { type BankOrder, CustomerContract } from '@app/contracts';
import { formatAmount, MAX_AMOUNT_MINOR } from '@app/money';
import { AuditTrail, invalidField, orNotFound, OwnAccount, Unavailable } from '@app/platform';
import {
  AlreadyInBooks,
  BookingRefused,
  LineNotOpen,
  NotACandidate,
  NotMatched,
  SumDiffers,
} from '../bank.errors';
import { personToStore } from '../bank.person';
import type { BankTables, Db, LineRow, MovementRow } from '../bank.tables';
import { candidatesOf, selectCandidates } from '../movements/candidate.finder';
import { balanceLines } from '../movements/line.balancer';
import { Reconciler } from '../movements/reconciler';
import { totalOf } from '../statements/statement.content';
import { BookingWorker } from './booking.worker';
import { LineBookingDto, LineMatchDto } from './line.dto';
import { selectLines, type ShownLine } from './line.reader';
import { hasReferenceOf, isPayable } from './line.rules';
import { bookingOf, place, settlementsOf, tie, untie } from './line.ties';
import { OrderSender } from './order.sender';

/** What an officer has made of a line: for the audit trail, and for the transaction module. */
interface Act {
  after: object;
  orders: BankOrder[];
}

function refuseUnlessOpen({ status, isBusy, id }: ShownLine): void {
  if (status !== 'Open' || isBusy) throw new LineNotOpen({ members: { lineId: id } });
}

/** The ways in which an officer ends an open line. */
@Injectable()
export class LineService {
  constructor(
    private readonly reconciler: Reconciler,
    private readonly sender: OrderSender,
    private readonly worker: BookingWorker,
    private readonly audit: AuditTrail,
    private readonly customers: CustomerContract,
  ) {}

  async match(id: string, input: LineMatchDto): Promise<void> {
    const [own] = await this.customers.find([{ identityId: personToStore().caller.id }]);
    await this.act(id, 'line.match', input.reason, async (db, line) => {
      refuseUnlessOpen(line);
      const movements = await movementsOf(db, line, input);
      if (movements.some(({ customerNumber }) => customerNumber === own?.customerNumber))
        throw new OwnAccount();
      const others = await otherLinesOf(db, line, input.lineIds);
      const sumMinor = others.reduce((sum, { restMinor }) => sum - restMinor, totalOf(movements));
      const restMinor = line.restMinor - sumMinor;
      const [sum, rest] = [sumMinor, restMinor].map((minor) => formatAmount(minor, line.currency));
      if (restMinor !== 0n && !input.rest)
        throw new SumDiffers({
          detail: `They would account for a line of ${sum} ${line.currency}, and this one has ${formatAmount(line.restMinor, line.currency)} open.`,
          members: { sum, rest },
        });

      const lineIds = others.map((other) => other.id);
      if (others.length > 0) {
        const offsets = others.map((other) => ({
          lineId: id,
          otherLineId: other.id,
          amountMinor: other.restMinor,
        }));
        await db.insertInto('bank.offsets').values(offsets).execute();
        await db.updateTable('bank.lines').set({ isLeftToStaff: true }).where('id', 'in', lineIds).execute();
      }
      await tie(db, [{ lineId: id, movements }]);
      await balanceLines(db, [id, ...lineIds]);
      const orders = settlementsOf(line, movements);
      if (restMinor !== 0n)
        orders.push({
          as: 'OwnFunds',
          ...bookingOf({ ...line, restMinor }, input.reason ?? 'The rest of a match'),
        });
      return { after: { transactionIds: movements.map((each) => each.id), lineIds, ownFunds: rest }, orders };
    });
  }

  book(id: string, { as, customerNumber, transactionId, reason }: LineBookingDto): Promise<void> {
    return this.act(id, 'line.book', reason, async (db, line) => {
      refuseUnlessOpen(line);
      const { payerName, payerAccount, restMinor, currency } = line;
      if (customerNumber && restMinor < 0n)
        throw invalidField('as', 'invalid', 'cannot be Deposit for money that has left the bank account');
      // An adapter may have reported it since the officer looked.
      const [candidates = []] = await candidatesOf(db, [line]);
      const twin = candidates.find(
        (each) => hasReferenceOf(line, each) && (each.customerNumber ?? customerNumber) === customerNumber,
      );
      if (customerNumber && twin) throw new AlreadyInBooks({ members: { transactionId: twin.id } });
      const booking = bookingOf(line, reason);
      const order: BankOrder = customerNumber
        ? { as: 'Deposit', ...booking, customerNumber, payerName, payerAccount, knownDeposits: 0 }
        : transactionId
          ? { as: 'Reversal', ...booking, transactionId }
          : { as: 'OwnFunds', ...booking };
      return {
        after: { as, amount: formatAmount(restMinor, currency), currency, customerNumber, transactionId },
        orders: [order],
      };
    });
  }

  /** A payout that the match has settled stays paid, and becomes a candidate again. */
  unmatch(id: string, reason: string): Promise<void> {
    return this.act(id, 'line.unmatch', reason, async (db, line) => {
      if (line.isBusy)
        throw new LineNotOpen({
          detail: 'The line is being booked. Wait for its transaction, or reject it.',
        });
      const ownFunds = await db
        .selectFrom('bank.movements')
        .select('id')
        .where((where) => where.and({ lineId: id, bookedByLineId: id, type: 'OwnFunds' }))
        .execute();
      if ((await untie(db, [id], sql`booked_by_line_id is distinct from line_id`)) === 0)
        throw new NotMatched();
      if (line.amountMinor < 0n && (line.payoutId ?? line.fileId))
        await db
          .updateTable('bank.lines')
          .set({ openBecause: 'suspect_debit' })
          .where('id', '=', id)
          .execute();
      return {
        after: { transactionIds: line.transactionIds, lineIds: line.lineIds },
        orders: ownFunds.map(({ id: transactionId }) => ({
          as: 'Undoing',
          transactionId,
          reason,
          isApproved: false,
        })),
      };
    });
  }

  /** Stores the act with its orders, and then sends those at once. If that is cut short, the worker sends them. */
  private act(
    id: string,
    action: string,
    reason: string | null,
    work: (db: Transaction<BankTables>, line: ShownLine) => Promise<Act>,
  ): Promise<void> {
    return this.reconciler.upToDate(async (db) => {
      await db.transaction().execute(async (inOne) => {
        const line = orNotFound(await selectLines(inOne).where('id', '=', id).executeTakeFirst());
        const { after, orders } = await work(inOne, line);
        if (
          orders.some(
            (order) =>
              'amountMinor' in order && BigInt(order.amountMinor.replace('-', '')) > MAX_AMOUNT_MINOR,
          )
        )
          throw new BookingRefused({ detail: 'The amount is larger than a transaction can be.' });
        const bookings = line.bookings + orders.filter((order) => 'lineId' in order).length;
        await inOne
          .updateTable('bank.lines')
          .set({ isLeftToStaff: true, failureCode: null, bookings })
          .where('id', '=', id)
          .execute();
        await place(
          inOne,
          personToStore(),
          orders.map((terms) => ({ lineId: id, terms })),
        );
        await this.audit.record(inOne, {
          action,
          subjectId: id,
          before: { status: line.status },
          after,
          reason,
        });
      });

      this.worker.wake();
      const sent = await this.sender.send(db, id).catch((error: unknown) => {
        if (!(error instanceof Unavailable)) throw error;
      });
      const { failureCode } = await db
        .selectFrom('bank.lines')
        .select('failureCode')
        .where('id', '=', id)
        .executeTakeFirstOrThrow();
      if (failureCode === OwnAccount.code) throw new OwnAccount();
      if (failureCode !== null)
        throw new BookingRefused({
          detail: `${sent?.refusals[0]?.detail ?? `The transaction failed as ${failureCode}.`} The line stays open.`,
          members: { failureCode },
        });
    });
  }
}

async function movementsOf(
  db: Db,
  { currency }: LineRow,
  { transactionIds, source, from, to }: LineMatchDto,
): Promise<MovementRow[]> {
  const named = await selectCandidates(db, currency)
    .where(sql<boolean>`id = any(${transactionIds})`)
    .execute();
  const transactionId = transactionIds.find(
    (id) => !named.some((each) => each.id === id && (!each.isPayout || isPayable(each))),
  );
  if (transactionId)
    throw new NotACandidate({
      detail: `Transaction ${transactionId} cannot be matched. ${NotACandidate.detail}`,
      members: { transactionId },
    });
  const ofSource = source ? await selectCandidates(db, currency, { source, from, to }).execute() : [];
  if (source && ofSource.length === 0)
    throw new NotACandidate({ detail: 'This source has no transaction without a line in that period.' });
  return [...named, ...ofSource.filter(({ id }) => !transactionIds.includes(id))];
}

async function otherLinesOf(db: Db, { id, currency }: LineRow, ids: string[]): Promise<LineRow[]> {
  const others = await selectLines(db)
    .where(sql<boolean>`id = any(${ids})`)
    .where('id', '<>', id)
    .where('currency', '=', currency)
    .execute();
  if (others.length < new Set(ids).size)
    throw invalidField('lineIds', 'invalid', 'must be other lines of the same currency');
  others.forEach(refuseUnlessOpen);
  return others;
}
