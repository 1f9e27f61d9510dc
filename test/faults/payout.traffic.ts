import { setTimeout as sleep } from 'node:timers/promises';
import type { KeycloakAdmin } from '@app/dev-stack';
import { SimulatedBank } from '../../examples/payment-adapter/simulated.bank';
import { Client, eventually, times } from '../harness';
import { minorOf } from '../harness/back-office';
import type { SeededRandom } from '../harness/seeded.random';
import { AdapterProcess } from './adapter.process';
import { decimal } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import type { Fleet } from './replica.fleet';

/** Nothing else in the run uses it, so all of its `Settlement` is at the simulated bank. */
const BANK_CURRENCY = 'EUR';
const FEE_MINOR = 10n;
const OPENING = '100000.00';
const SETTLED_WITHIN_MS = 120_000;

const sumOf = (amounts: string[]) => amounts.reduce((sum, amount) => sum + minorOf(amount), 0n);

/** Customers who cash out through the example adapter, which is killed again and again, and a bank that charges back. */
export class Payouts {
  /** What became of each withdrawal, once `disagreements` has looked. */
  ends: string[] = [];
  adapter: AdapterProcess;
  private readonly bank = new SimulatedBank();
  private readonly admin: User;
  private customers: User[];
  /** What each customer was told, and what the bank received for them and kept. */
  private readonly asked: { id: string; customer: User; amount: string; destination: string }[] = [];
  private readonly kept: { customer: User; amount: string }[] = [];

  constructor(private readonly client: PatientClient) {
    this.admin = new User(client);
  }

  async prepare(fleet: Fleet, keycloak: KeycloakAdmin) {
    await keycloak.ensureUser({ ...this.admin.person, roles: ['wf-admin'] });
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
    await sleep(random.between(500, 3_000));
    await this.adapter.kill();
    await this.adapter.start();
  }

  async withdraw(key: string, random: SeededRandom) {
    const [customer, amount] = [random.pick(this.customers), decimal(random.between(1, 500))];
    const destination = random.pick(['pay', 'pay', 'fail', 'return']);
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
    if (random.between(1, 4) === 1) this.receive(customer, amount, random.between(0, 1) === 1);
  }

  /** Waits until the adapter has nothing left to do, and holds the product's books against the bank's. */
  async disagreements() {
    const stored = await eventually(async () => {
      expect(this.bank.notices.size).toBe(0);
      const all = (await this.admin.all('/admin/transactions')).filter(
        ({ currency }) => currency === BANK_CURRENCY,
      );
      expect([
        this.bank.notices.size,
        all.filter(({ status }) => status !== 'Completed' && status !== 'Failed'),
      ]).toEqual([0, []]);
      return new Map(all.map((each) => [each.id, each.failureCode ?? each.status]));
    }, SETTLED_WITHIN_MS);
    this.ends = this.asked.map(({ id }) => stored.get(id));
    const timesPaid = (id: string) => this.bank.books.filter(({ payoutKey }) => payoutKey === id).length;
    const problems = this.asked.flatMap(({ id }) =>
      timesPaid(id) === Number(stored.get(id) === 'Completed')
        ? []
        : `wrong payout: ${id} is ${stored.get(id)}, and was paid ${timesPaid(id)} times`,
    );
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
