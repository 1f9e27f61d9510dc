import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { type Selectable, sql } from 'kysely';
import { BankingContract, MOST_ORDERS, type OrderResult } from '@app/contracts';
import { ChangedMeanwhile } from '@app/platform';
import type { BankTables, Db } from '../bank.tables';
import { balanceLines, HAS_NO_LINE } from '../movements/line.balancer';
import { Reconciler } from '../movements/reconciler';

const AT_ONCE = 4 * MOST_ORDERS;
/** Then others get a turn. */
const SENDS_FOR_MS = 1_000;

type Order = Selectable<BankTables['bank.orders']>;
export type Refusal = Exclude<OrderResult, string>;

@Injectable()
export class OrderSender {
  constructor(
    private readonly banking: BankingContract,
    private readonly reconciler: Reconciler,
  ) {}

  /** Sends the oldest orders, or those of one line. `db` must have its turn. Answers how many have ended, and with the refusals. */
  async send(db: Db, ofLineId?: string): Promise<{ ended: number; refusals: Refusal[] }> {
    const oldest = db.selectFrom('bank.orders').selectAll().orderBy('id').limit(AT_ONCE);
    const orders = await (ofLineId ? oldest.where('lineId', '=', ofLineId) : oldest).execute();
    const ended: (Order & { result: OrderResult })[] = [];
    const untilMs = performance.now() + SENDS_FOR_MS;
    for (let first = orders[0]; first && performance.now() < untilMs; first = orders[0]) {
      const { person } = first;
      const ofAnother = orders.findIndex(
        (each, index) => index === MOST_ORDERS || !isDeepStrictEqual(each.person, person),
      );
      const sent = orders.splice(0, ofAnother === -1 ? orders.length : ofAnother);
      const results = await this.banking.carryOut(
        sent.map(({ terms }) => terms),
        person,
      );
      ended.push(
        ...sent
          .map((order, index) => ({ ...order, result: results[index] ?? 'Later' }))
          .filter(({ result }) => result !== 'Later'),
      );
    }
    // An order stays until its transaction is known here, so its line is never free to be booked a second time.
    if (ended.length === 0 || !(await this.reconciler.catchUp(db))) return { ended: 0, refusals: [] };

    const refused = ended.flatMap(({ result, ...order }) =>
      typeof result === 'string' ? [] : { order, ...result },
    );
    await db.transaction().execute(async (inOne) => {
      await sql`delete from bank.orders where id = any(${ended.map(({ id }) => id)})`.execute(inOne);
      for (const { order, code } of refused) await noteRefusal(inOne, order, code);
    });
    return { ended: ended.length, refusals: refused };
  }
}

async function noteRefusal(db: Db, { lineId, terms }: Order, code: string): Promise<void> {
  const line = db.updateTable('bank.lines').where('id', '=', lineId);
  // Another deposit came while it was decided. Its order has booked nothing, so it is tried again.
  if (code === ChangedMeanwhile.code) {
    await line.set({ isDue: true, isLeftToStaff: false }).where('status', '=', 'Open').execute();
    return;
  }
  await line.set({ openBecause: 'refused', failureCode: code }).execute();
  if (terms.as !== 'Settlement') return;
  await sql`update bank.movements set ${HAS_NO_LINE} where id = ${terms.transactionId} and status = 'Processing'`.execute(
    db,
  );
  await balanceLines(db, [lineId]);
}
