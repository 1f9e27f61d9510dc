import { randomUUID } from 'node:crypto';
import { answerOf, bodyOf } from '../harness/back-office';
import { type Mangling, READABLE, UNREADABLE } from './reference.mangler';
import { type Payment, sumOf, type Truth } from './simulated.bank';
import type { Holder, World } from './simulated.world';

export const ACQUIRER = 'cards';

const RECORDERS = {
  'the adapter': { by: 'adapter', knowsReference: true },
  "an officer with the bank's reference": { by: 'officer', knowsReference: true },
  'an officer': { by: 'officer', knowsReference: false },
} as const;

type Recorder = keyof typeof RECORDERS;

/** Money that comes in, and what the bank and the card acquirer charge. */
export class IncomingTraffic {
  private readonly nextEvent: () => () => unknown;
  private unpaidCards: { day: string; amountMinor: number }[] = [];

  constructor(private readonly world: World) {
    const recordings = (Object.keys(RECORDERS) as Recorder[]).flatMap((recorder) =>
      [true, false].flatMap((isReadable) => {
        const nextDaysLater = world.deck([0, 0, 1, 2]);
        return [
          () => this.recordedBefore(recorder, isReadable),
          () => this.recordedAfter(recorder, isReadable, nextDaysLater()),
        ];
      }),
    );
    this.nextEvent = world.deck([
      ...Object.entries(READABLE).map((mangling) => () => this.mangled(mangling, 'Booked')),
      ...Object.entries(UNREADABLE).map((mangling) => () => this.mangled(mangling, 'Open')),
      ...recordings,
      () => this.twins(),
      () => this.twinsOfWhichOneIsRecorded(),
      () => this.batch(),
      () => this.batchLessACharge(),
      () => this.charge(),
      ...Array(4).fill(() => this.cardPayment()),
    ]);
  }

  async happen() {
    await this.nextEvent()();
  }

  /** Two lines that agree in everything, and are both real. */
  async twins(ingredient = 'twins', between?: () => Promise<unknown>) {
    const { holder, payment } = this.topUp(READABLE['in its own field'], this.anyReference());
    this.world.bank.post({ ...payment, ingredient, outcome: () => 'Booked' });
    await between?.();
    holder.dueMinor += payment.amountMinor;
    this.world.bank.post({ ...payment, ingredient, outcome: () => 'Booked' });
  }

  /** For the card payments before today, less its fee. */
  acquirerPays() {
    const { bank, office, random } = this.world;
    const cards = this.unpaidCards.filter(({ day }) => day < bank.today);
    if (cards.length === 0) return;
    this.unpaidCards = this.unpaidCards.slice(cards.length);
    const feeMinor = random.between(1, 200);
    this.world.ownMinor -= feeMinor;
    const period = { source: ACQUIRER, from: cards[0].day, to: cards.at(-1).day };
    bank.post({
      ingredient: "an acquirer's net payment",
      amountMinor: sumOf(cards) - feeMinor,
      reference: bank.newReference(),
      texts: ['Card settlement'],
      outcome: () => 'Open',
      canWait: true,
      work: (lineId) => office.match(lineId, { ...period, rest: 'OwnFunds' }),
    });
  }

  private topUp(mangle: Mangling, reference: string | undefined) {
    const [holder, other] = this.world.random.shuffled(this.world.holders);
    const amountMinor = this.world.newAmount();
    holder.dueMinor += amountMinor;
    return {
      holder,
      payment: { amountMinor, reference, ...mangle(holder.topUpReference, other.topUpReference) },
    };
  }

  /** Banks leave their reference out, or use one for everything. */
  private anyReference() {
    return this.world.random.pick([this.world.bank.newReference(), undefined, 'SEPA-CT']);
  }

  private bookTo({ customer: { customerNumber } }: Holder, lineId: string) {
    return this.world.office.book(lineId, { as: 'Deposit', customerNumber });
  }

  private record(recorder: Recorder, { customer }: Holder, { amountMinor, reference }: Payment) {
    const { by, knowsReference } = RECORDERS[recorder];
    return this.world.office.deposit(by, customer, amountMinor, {
      reference: knowsReference ? reference : randomUUID(),
    });
  }

  private lineOf(ingredient: string, mangle: Mangling, outcome: 'Booked' | 'Open'): Truth {
    const { holder, payment } = this.topUp(mangle, this.anyReference());
    const work = (lineId: string) => this.bookTo(holder, lineId);
    return { ...payment, ingredient, outcome: () => outcome, canWait: true, work };
  }

  private mangled([name, mangle]: [string, Mangling], outcome: 'Booked' | 'Open') {
    this.world.bank.post(this.lineOf(`a reference ${name}`, mangle, outcome));
  }

  private async recordedBefore(recorder: Recorder, isReadable: boolean) {
    const { bank, office } = this.world;
    const mangle = isReadable ? READABLE['in lower case'] : UNREADABLE.missing;
    const { holder, payment } = this.topUp(mangle, bank.newReference());
    const { id } = await bodyOf(this.record(recorder, holder, payment), 201);
    bank.post({
      ...payment,
      ingredient: `recorded by ${recorder} before the import`,
      outcome: () => (RECORDERS[recorder].knowsReference ? 'Matched' : 'Open'),
      canWait: true,
      work: (lineId) => office.match(lineId, { transactionIds: [id] }),
    });
  }

  private recordedAfter(recorder: Recorder, isReadable: boolean, daysLater: number) {
    const { bank, office, seen } = this.world;
    const mangle = isReadable ? READABLE['in lower case'] : UNREADABLE.missing;
    const { holder, payment } = this.topUp(mangle, bank.newReference());
    let isBooked = isReadable;
    let depositId: string;
    const record = async () => {
      const request = this.record(recorder, holder, payment);
      if (!isBooked) depositId = (await bodyOf(request, 201)).id;
      else if (recorder === 'the adapter') await request.expect(201).expect('idempotent-replayed', 'true');
      else expect(await answerOf(request)).toBe('409 possible_duplicate');
      seen.add(
        `recorded by ${recorder} ${isBooked ? 'after its line was booked' : 'while its line was open'}`,
      );
    };
    bank.post({
      ...payment,
      ingredient: 'recorded after the import',
      outcome: () => (isReadable ? 'Booked' : 'Open'),
      afterImport: () => this.world.inDays(daysLater, record),
      canWait: true,
      work: (lineId) => {
        isBooked = !depositId;
        return depositId
          ? office.match(lineId, { transactionIds: [depositId] })
          : this.bookTo(holder, lineId);
      },
    });
  }

  /** Nothing says which of the two the deposit is, so both must wait. */
  private async twinsOfWhichOneIsRecorded() {
    const { bank, office } = this.world;
    const { holder, payment } = this.topUp(READABLE['in its own field'], undefined);
    holder.dueMinor += payment.amountMinor;
    const unmatchedIds = [(await bodyOf(this.record('an officer', holder, payment), 201)).id];
    const twin: Truth = {
      ...payment,
      ingredient: 'twins of which one is recorded',
      outcome: () => 'Open',
      work: (lineId) =>
        unmatchedIds.length > 0
          ? office.match(lineId, { transactionIds: unmatchedIds.splice(0) })
          : this.bookTo(holder, lineId),
    };
    bank.post(twin);
    bank.post({ ...twin });
  }

  private batch() {
    const ingredient = 'a batch of top-ups';
    this.world.bank.postBatch([
      this.lineOf(ingredient, READABLE['in its own field'], 'Booked'),
      this.lineOf(ingredient, UNREADABLE.missing, 'Open'),
      this.lineOf(ingredient, READABLE['in groups of four'], 'Booked'),
    ]);
  }

  /** Its details do not add up, so none of their references may decide. */
  private batchLessACharge() {
    const { bank, office, random } = this.world;
    const topUps = [1, 2].map(() => this.topUp(READABLE['in its own field'], undefined));
    const parts = topUps.map(({ payment }) => payment);
    const chargeMinor = random.between(1, 200);
    this.world.ownMinor -= chargeMinor;
    const work = async (lineId: string) => {
      const transactionIds = [];
      for (const { holder, payment } of topUps)
        transactionIds.push((await bodyOf(this.record('an officer', holder, payment), 201)).id);
      await office.match(lineId, { transactionIds, rest: 'OwnFunds' });
    };
    const line: Truth = {
      ingredient: 'a batch less a charge',
      amountMinor: sumOf(parts) - chargeMinor,
      reference: bank.newReference(),
      outcome: () => 'Open',
      canWait: true,
      work,
    };
    bank.postLump(line, parts);
  }

  private charge() {
    const amountMinor = -this.world.newAmount(100, 900);
    this.world.ownMinor += amountMinor;
    this.world.bank.post({
      ingredient: 'a charge',
      amountMinor,
      texts: ['Account charges'],
      outcome: () => 'Open',
      canWait: true,
      work: (lineId) => this.world.office.book(lineId, { as: 'OwnFunds' }),
    });
  }

  private async cardPayment() {
    const { bank, office, random, holders } = this.world;
    const [holder, amountMinor] = [random.pick(holders), this.world.newAmount()];
    holder.dueMinor += amountMinor;
    this.unpaidCards.push({ day: bank.today, amountMinor });
    const terms = { source: ACQUIRER, reference: randomUUID() };
    await bodyOf(office.deposit('adapter', holder.customer, amountMinor, terms), 201);
  }
}
