import { setTimeout as sleep } from 'node:timers/promises';
import { SimulatedBank } from '../../examples/payment-adapter/simulated.bank';
import { Client, eventually, type Product, times } from '../harness';
import { minorOf } from '../harness/back-office';
import type { SeededRandom } from '../harness/seeded.random';
import { AdapterProcess } from './adapter.process';
import { decimal } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import type { Fleet } from './replica.fleet';
import type { Stored } from './transfer.traffic';

/** Nothing else in the run uses it, so all of its `Settlement` is at the simulated bank. */
const BANK_CURRENCY = 'EUR';
const FEE_MINOR = 10n;
const OPENING = '100000.00';
const SETTLED_WITHIN_MS = 180_000;
const DESTINATIONS = ['pay', 'return', 'pay', 'fail'];
/** The adapter works on one thing at a time, so customers wait for it rather than let its queue grow. */
const MOST_NOTICES = 8;

const hasEnded = (status: string) => status === 'Completed' || status === 'Failed';
const sumOf = (amounts: string[]) => amounts.reduce((sum, amount) => sum + minorOf(amount), 0n);

/** Customers who cash out through the example adapter, which is killed again and again, and a bank that charges back. */
export class Payouts {
  adapter: AdapterProcess;
  private readonly bank = new SimulatedBank();
  private customers: User[];
  /** What each customer was told, and what the bank received for them and kept. */
  private readonly asked: { id: string; customer: User; amount: string; destination: string }[] = [];
  private readonly kept: { customer: User; amount: string }[] = [];

  constructor(
    private readonly client: PatientClient,
    private readonly admin: User,
  ) {}

  async prepare(fleet: Fleet) {
    const fee = { fixed: decimal(Number(FEE_MINOR)), basisPoints: 0 };
    const admin = new Client(fleet.deployment.addresses, await this.admin.token());
    await admin.put(`/admin/transactions/fees/Withdrawal/${BANK_CURRENCY}`, fee).expect(200);
    this.adapter = new AdapterProcess(fleet.deployment, {
      Transaction__Url: fleet.transactionUrl,
      Bank__Url: await this.bank.start(),
    });
    this.customers = await times(2, () => new User(this.client).register());
    for (const customer of this.customers) {
      await customer.call('/wallets', { body: { currency: BANK_CURRENCY }, statuses: [201, 409] });
      this.receive(customer, OPENING, false);
    }
    await this.adapter.start();
    await eventually(() => expect(this.bank.notices.size).toBe(0));
  }

  async stop() {
    await this.adapter?.kill();
    this.bank.stop();
  }

  async killAdapter(random: SeededRandom) {
    await sleep(random.between(1_500, 6_000));
    await this.adapter.kill();
    await this.adapter.start();
  }

  /** What the bank does goes by `turn`, so that the first few turns have all of it. Answers with the withdrawal's id. */
  async withdraw(turn: number, key: string, random: SeededRandom) {
    const [customer, amount] = [random.pick(this.customers), decimal(random.between(1, 500))];
    const destination = DESTINATIONS[turn % DESTINATIONS.length];
    const call = {
      headers: { 'idempotency-key': key },
      body: { amount, currency: BANK_CURRENCY, destination },
      statuses: [201, 202, 422],
    };
    const { body } = await customer.call('/transactions/withdrawals', call);
    const id = body.id ?? body.transactionId;
    this.asked.push({ id, customer, amount, destination });
    if (random.between(1, 3) === 1)
      await customer.call(`/transactions/${id}/cancel`, { body: {}, statuses: [200, 202, 409] });
    if (turn % 3 === 0) this.receive(customer, amount, turn % 2 === 0);
    return id;
  }

  async isBusyWith(id: string) {
    const { status } = (await this.admin.call(`/admin/transactions/${id}`)).body;
    return !hasEnded(status) || this.bank.notices.size > MOST_NOTICES;
  }

  /** Waits, and drives nothing, until the product and the adapter have ended all that they will. The rest is for the checks to report. */
  async untilQuiet(product: Product) {
    const unfinished = () =>
      product.sql(
        "select id from transaction.transactions where status in ('Pending', 'Processing') limit 1",
      );
    // In this order, since a payout can bring a notice, and a notice a transaction.
    const check = async () =>
      expect([await unfinished(), this.bank.notices.size, await unfinished()]).toEqual([[], 0, []]);
    await eventually(check, SETTLED_WITHIN_MS).catch(() => undefined);
  }

  /** The kind of each transaction with the bank, and what became of it. */
  outcomes(all: Stored[]) {
    const stored = all.filter(({ currency }) => currency === BANK_CURRENCY);
    const typeOf = new Map(stored.map(({ id, type }) => [id, type]));
    return stored.map(({ type, status, failureCode, originalTransactionId: originalId }) => {
      const reversal = typeOf.get(originalId) === 'Deposit' ? 'chargeback' : 'returned payout';
      return {
        kind: { Deposit: 'deposit by the bank', Withdrawal: 'payout', Reversal: reversal }[type],
        end: failureCode ?? status,
      };
    });
  }

  /** Holds the product's books against the bank's. */
  async disagreements(all: Stored[]) {
    const withBank = all.filter(({ currency }) => currency === BANK_CURRENCY);
    const stored = new Map(withBank.map(({ id, status, failureCode }) => [id, failureCode ?? status]));
    const payments = new Map<string, number>();
    const timesPaid = (id: string) => payments.get(id) ?? 0;
    for (const { payoutKey } of this.bank.books) payments.set(payoutKey, timesPaid(payoutKey) + 1);
    const problems = this.asked.flatMap(({ id }) =>
      timesPaid(id) === Number(stored.get(id) === 'Completed')
        ? []
        : `wrong payout: ${id} is ${stored.get(id)}, and was paid ${timesPaid(id)} times`,
    );
    for (const { id, status } of withBank)
      if (!hasEnded(status)) problems.push(`unfinished: ${id} is ${status}`);
    for (const { kind, reference } of this.bank.notices.values())
      problems.push(`never reported: the ${kind} ${reference}`);
    const compare = (what: string, found: string, dueMinor: bigint) =>
      minorOf(found) === dueMinor ||
      problems.push(`wrong balance: ${what} is ${found}, and should be ${dueMinor} minor units`);

    const paid = this.asked.filter(({ id }) => timesPaid(id) > 0);
    const { items } = (await this.admin.call('/admin/wallets/accounts')).body;
    const due = {
      Settlement: -sumOf(this.bank.books.map(({ amount }) => amount)),
      Fees: FEE_MINOR * BigInt(paid.length),
      Suspense: 0n,
    };
    for (const { name, currency, balance } of items)
      if (currency === BANK_CURRENCY && name in due) compare(name, balance, due[name]);
    for (const customer of this.customers) {
      const theirs = <Item extends { customer: User }>(list: Item[]) =>
        list.filter((each) => each.customer === customer);
      const gone = theirs(paid).filter(({ destination }) => destination !== 'return');
      const dueMinor =
        sumOf(theirs(this.kept).map(({ amount }) => amount)) -
        sumOf(gone.map(({ amount }) => amount)) -
        FEE_MINOR * BigInt(theirs(paid).length);
      const wallet = (await customer.all('/wallets')).find(({ currency }) => currency === BANK_CURRENCY);
      for (const found of [wallet.balance, wallet.availableBalance])
        compare(customer.customerNumber, found, dueMinor);
    }
    return problems;
  }

  private receive(customer: User, amount: string, isChargedBack: boolean) {
    const { reference } = this.bank.receive({
      customerNumber: customer.customerNumber,
      amount,
      currency: BANK_CURRENCY,
    });
    if (isChargedBack) this.bank.chargeBack(reference);
    else this.kept.push({ customer, amount });
  }
}
