import { bodyOf } from '../harness/back-office';
import { eur, type Outcome, sumOf, type Truth } from './simulated.bank';
import type { Holder, World } from './simulated.world';

const ACCOUNT = { name: 'Test Customer', iban: 'NL91ABNA0417164300' };
const MOST_MINOR = 4_000;

/** How the bank shows a file. With `its whole total`, it debits a rejected payout too, and gives it back at once. */
export const STYLES = ['single debits', 'a batch', 'what it paid', 'its whole total'] as const;

/** What befalls a file's first payout. Officers hear of a rejection before the statement, or only after it. */
export const TROUBLES = ['no trouble', 'an early rejection', 'a late rejection', 'a return'] as const;

type Scene = [style: (typeof STYLES)[number], trouble: (typeof TROUBLES)[number]];

interface Withdrawal {
  id: string;
  endToEndId: string;
  holder: Holder;
  amountMinor: number;
}

/** Customers' withdrawals, the files that pay them, and what the bank makes of those. */
export class WithdrawalTraffic {
  /** The status that each withdrawal must end with, by its id. */
  readonly ends: Record<string, 'Completed' | 'Failed'> = {};
  private readonly waiting: Withdrawal[] = [];
  private readonly unreportedIds = new Set<string>();
  private readonly nextScene: () => Scene;

  constructor(private readonly world: World) {
    this.nextScene = world.deck(
      STYLES.flatMap((style) => TROUBLES.map((trouble): Scene => [style, trouble])),
    );
  }

  async withdraw() {
    const able = this.world.holders.filter(({ availableMinor }) => availableMinor > 2 * MOST_MINOR);
    if (able.length === 0) return;
    const [holder, amountMinor] = [this.world.random.pick(able), this.world.newAmount(1_000, MOST_MINOR)];
    const terms = { currency: 'EUR', destination: undefined, account: ACCOUNT };
    const { id, status } = await bodyOf(holder.customer.withdraw(eur(amountMinor), terms), 202);
    expect(status).toBe('Processing');
    holder.dueMinor -= amountMinor;
    holder.availableMinor -= amountMinor;
    this.waiting.push({ id, endToEndId: id.replaceAll('-', ''), holder, amountMinor });
    this.ends[id] = 'Completed';
  }

  async sendFiles(leastPayouts: number) {
    const { bank, office } = this.world;
    if (this.waiting.length < leastPayouts) return;
    const waiting = this.waiting.splice(0);
    for (const fileId of await office.makePayoutFiles(waiting.map(({ id }) => id))) {
      const { batchId, orders } = bank.take(await office.download(fileId));
      const payouts = waiting.filter(({ endToEndId }) =>
        orders.some((order) => order.endToEndId === endToEndId),
      );
      expect(new Set(orders)).toEqual(
        new Set(payouts.map(({ endToEndId, amountMinor }) => ({ endToEndId, amountMinor }))),
      );
      await this.carryOut(batchId, payouts, this.nextScene());
    }
  }

  async reportRejections() {
    for (const id of this.unreportedIds) await this.world.office.failPayout(id);
    this.unreportedIds.clear();
  }

  private async carryOut(batchId: string, payouts: Withdrawal[], [style, trouble]: Scene) {
    const { bank, office, random } = this.world;
    const [first, ...others] = payouts;
    const ingredient = `a file shown as ${style}, with ${trouble}`;
    const isRejected = trouble.endsWith('rejection');
    const isGivenBack = isRejected && style === 'its whole total';
    // By the time that the officers hear, the statement has settled and reversed it.
    const isReversed = isGivenBack && trouble === 'a late rejection';

    if (isRejected) first.holder.dueMinor += first.amountMinor;
    if (isRejected && !isReversed) this.ends[first.id] = 'Failed';
    if (trouble === 'an early rejection') await office.failPayout(first.id);
    else if (isRejected && !isReversed) this.unreportedIds.add(first.id);

    const debitOf = (amountMinor: number, more: Partial<Truth>): Truth => ({
      ingredient,
      amountMinor: -amountMinor,
      reference: bank.newReference(),
      outcome: () => 'Ended',
      ...more,
    });
    const returnOf = (outcome: Outcome): Truth =>
      debitOf(-first.amountMinor, { endToEndId: first.endToEndId, isReturn: true, outcome: () => outcome });

    const paid = isRejected ? others : payouts;
    const debits = paid.map(({ amountMinor, endToEndId }) => debitOf(amountMinor, { endToEndId }));
    if (isGivenBack) {
      const back = returnOf(isReversed ? 'Booked' : 'Open');
      const work = (lineId: string) => office.match(lineId, { lineIds: [back.lineId] });
      bank.postLump(debitOf(sumOf(payouts), isReversed ? {} : { outcome: () => 'Open', work }), [], batchId);
      bank.post(back);
    } else if (paid.length === 0) return;
    else if (style === 'single debits') for (const debit of debits) bank.post(debit);
    else if (style === 'a batch') bank.postBatch(debits, batchId);
    else {
      // The sum fits nothing until the rejected payout has failed.
      const outcome = () => (this.unreportedIds.has(first.id) ? 'Open' : 'Ended');
      bank.postLump(debitOf(sumOf(paid), { outcome }), [], batchId);
    }

    if (trouble !== 'a return') return;
    await this.world.inDays(random.between(0, 7), () => {
      first.holder.dueMinor += first.amountMinor;
      bank.post(returnOf('Booked'));
    });
  }
}
