import { type Product, times } from '../harness';
import { bodyOf, minorOf } from '../harness/back-office';
import { type Clock, DAY_MS } from '../harness/clock';
import { SeededRandom } from '../harness/seeded.random';
import { BankOffice, NO_FAULTS } from './bank.office';
import { ACQUIRER, IncomingTraffic } from './incoming.traffic';
import { eur, SimulatedBank } from './simulated.bank';
import { World } from './simulated.world';
import { StatementDesk } from './statement.desk';
import { WithdrawalTraffic } from './withdrawal.traffic';

const CUSTOMERS = 5;
const EVENTS_A_DAY = 3;
const OPENING_MINOR = 50_000;
const DELIVERIES = [
  'once',
  'twice',
  'with an older one',
  'overlapping',
  'at noon too',
  'not at all',
] as const;

export const SIMULATION_SETTINGS = {
  Banking__Enabled: 'true',
  Transaction__PaymentSources: ACQUIRER,
  // No amount needs two officers, but an account and the failing of a payout do.
  Transaction__SecondApprovalAbove: 'EUR:1000000000',
};

/** A bank, its customers and the operator's officers, day after day. It throws as soon as the product is wrong. */
export class BankSimulation {
  private readonly incoming: IncomingTraffic;
  private readonly withdrawals: WithdrawalTraffic;
  private readonly desk: StatementDesk;
  private readonly nextDelivery: () => (typeof DELIVERIES)[number];

  private constructor(
    private readonly product: Product,
    private readonly clock: Clock,
    readonly world: World,
  ) {
    this.incoming = new IncomingTraffic(world);
    this.withdrawals = new WithdrawalTraffic(world);
    this.desk = new StatementDesk(world);
    this.nextDelivery = world.deck(DELIVERIES);
  }

  /** The product has `SIMULATION_SETTINGS`, follows `clock`, and has no money in EUR. */
  static async start(product: Product, clock: Clock, seed: number, faults = NO_FAULTS) {
    await clock.advanceTo('06:00');
    const [colleague, adapter] = await Promise.all([
      product.userWith(['wf-officer']),
      product.service('payments-client'),
    ]);
    const office = new BankOffice(product, colleague, adapter, faults);
    const world = new World(new SeededRandom(String(seed)), new SimulatedBank(OPENING_MINOR), office);
    await office.openAccount(clock.today, OPENING_MINOR);
    for (const customer of await times(CUSTOMERS, () => product.customer({ currency: 'EUR' }))) {
      const { reference } = await bodyOf(customer.get('/bank/top-up?currency=EUR'));
      world.holders.push({ customer, topUpReference: reference, dueMinor: 0, availableMinor: 0 });
    }
    const simulation = new BankSimulation(product, clock, world);
    await simulation.desk.bookOpening();
    return simulation;
  }

  busyDay() {
    return this.day(async (number) => {
      const { desk, incoming, withdrawals } = this;
      const delivery = this.nextDelivery();
      for (let count = 0; count < EVENTS_A_DAY; count++) await incoming.happen();
      if (number % 7 === 0) incoming.acquirerPays();
      if (delivery === 'at noon too')
        await incoming.twins('twins in two files of one day', () => desk.upload({ isEvening: false }));
      for (let count = this.world.random.between(1, 2); count > 0; count--) await withdrawals.withdraw();
      // With two, a file shows in the statement although one is rejected.
      if (number % 2 === 0) await withdrawals.sendFiles(2);

      if (delivery === 'not at all') return;
      await desk.upload({ overlap: delivery === 'overlapping' ? 3 : 0 });
      if (delivery === 'twice') await desk.uploadAgain('the last file');
      if (delivery === 'with an older one') await desk.uploadAgain('an older file');
      await this.workTheLines(true);
    });
  }

  /** Quiet days, until all that was begun has ended. Then the product must agree with the bank to the cent. */
  async finish() {
    const { bank, office, holders } = this.world;
    do {
      await this.day(async () => {
        this.incoming.acquirerPays();
        await this.withdrawals.sendFiles(1);
        await this.desk.upload();
        await this.workTheLines(false);
      });
    } while (this.world.hasPlans);

    const wallets = await this.wallets();
    expect(wallets.map(({ balance, availableBalance }) => [balance, availableBalance])).toEqual(
      holders.map(({ dueMinor }) => [eur(dueMinor), eur(dueMinor)]),
    );
    const { officer } = this.product;
    const withdrawals = await officer.all('/admin/transactions', { type: 'Withdrawal' });
    expect(Object.fromEntries(withdrawals.map(({ id, status }) => [id, status]))).toEqual(
      this.withdrawals.ends,
    );
    const files = await officer.all('/admin/bank/payout-files');
    expect(files.flatMap(({ transactionIds }) => transactionIds).sort()).toEqual(
      Object.keys(this.withdrawals.ends).sort(),
    );
    expect(await officer.all('/admin/bank/lines')).toHaveLength(this.desk.lineCount);

    const [bankMinor, { ownMinor }] = [bank.balanceAfter(), this.world];
    const { items } = await office.read('/admin/wallets/accounts');
    const accounts = items.filter(({ currency, balance }) => currency === 'EUR' && balance !== '0.00');
    expect(Object.fromEntries(accounts.map(({ name, balance }) => [name, balance]))).toEqual({
      Settlement: eur(-bankMinor),
      OwnFunds: eur(ownMinor),
      Customers: eur(bankMinor - ownMinor),
    });
    expect(await this.report()).toMatchObject({
      bank: eur(bankMinor),
      books: eur(bankMinor),
      onlyAtBank: { count: 0 },
      onlyInBooks: { count: 0 },
      owed: eur(bankMinor - ownMinor),
      surplus: eur(ownMinor),
    });
  }

  private async day(happenings: (number: number) => Promise<void>) {
    const { bank } = this.world;
    if (bank.days.length > 0) await this.clock.advance(DAY_MS);
    const number = bank.days.push(this.clock.today);
    try {
      await this.world.doWhatIsDue();
      await happenings(number);
      const { onlyAtBank } = await this.check();
      expect(onlyAtBank.items.map(({ id }) => id).sort()).toEqual(
        this.desk.open.map(({ lineId }) => lineId).sort(),
      );
    } catch (error) {
      throw new Error(`On day ${number}: ${error.message}`, { cause: error });
    }
  }

  private async workTheLines(mayPutOff: boolean) {
    await this.check();
    await this.withdrawals.reportRejections();
    await this.desk.work(mayPutOff);
  }

  /** What must hold at any moment. */
  private async check() {
    const [report, wallets] = await Promise.all([this.report(), this.wallets()]);
    expect(report).toMatchObject({ bank: eur(this.desk.closingMinor), unexplained: '0.00', debts: '0.00' });
    for (const [index, holder] of this.world.holders.entries()) {
      holder.availableMinor = Number(minorOf(wallets[index].availableBalance));
      if (holder.availableMinor > holder.dueMinor)
        throw new Error(
          `A customer has ${eur(holder.availableMinor)}, and should have ${eur(holder.dueMinor)}`,
        );
    }
    return report;
  }

  private report() {
    return this.world.office.read('/admin/bank/report', { currency: 'EUR' });
  }

  /** In the order of the holders. */
  private async wallets() {
    const { items } = await this.world.office.read('/admin/wallets', { currency: 'EUR' });
    return this.world.holders.map(({ customer }) =>
      items.find(({ customerId }) => customerId === customer.id),
    );
  }
}
