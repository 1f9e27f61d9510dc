import { randomUUID } from 'node:crypto';
import { SimulatedBank } from '../../examples/payment-adapter/simulated.bank';
import { type Customer, eventually } from '../harness';
import { backOffice, bodyOf, fundsOf, minorOf } from '../harness/back-office';
import { FaultProxy } from '../harness/fault.proxy';
import { ProxiedProduct } from '../integration/modules/proxied.product';
import { AdapterProcess } from './adapter.process';

const rig = new ProxiedProduct('transaction');
const office = backOffice(() => rig.product);
const bank = new SimulatedBank();

/** What the adapter calls. */
let to: Record<'bank' | 'product', FaultProxy>;
let adapter: AdapterProcess;
let customer: Customer;
/** The present test's idempotency key, and what its customer had before it. */
let key: string;
let openingMinor: bigint;

beforeAll(async () => {
  to = {
    bank: await FaultProxy.start(await bank.start()),
    product: await FaultProxy.start(rig.product.addresses.privateUrls.transaction),
  };
  adapter = new AdapterProcess(rig.sandbox, { Transaction__Url: to.product.url, Bank__Url: to.bank.url });
  await adapter.start();
  customer = await rig.product.customer();
  bank.receive({ customerNumber: customer.customerNumber, amount: '2000.00', currency: 'USD' });
  await eventually(async () => expect(await customer.balance()).toBe('2000.00'));
});
beforeEach(async () => {
  key = randomUUID();
  openingMinor = minorOf(await customer.balance());
});
afterAll(async () => {
  await Promise.all([adapter?.kill(), to?.bank.stop(), to?.product.stop()]);
  bank.stop();
});

const withdraw = (destination: string) =>
  customer.withdraw('60', { destination, description: key }).set('Idempotency-Key', key);

/** The bank has paid once or not at all, the wallet says the same, and so does `Settlement`. */
async function expectEnd(destination: string) {
  const payments = destination === 'fail' ? 0 : 1;
  const balanceMinor = openingMinor - (destination === 'pay' ? 6_000n : 0n);
  const { id } = await eventually(async () => {
    const withdrawals = await customer.all('/transactions', { type: 'Withdrawal' });
    const withdrawal = withdrawals.find(({ description }) => description === key);
    expect([withdrawal.status, bank.notices.size, (await fundsOf(customer)).map(minorOf)]).toEqual([
      payments ? 'Completed' : 'Failed',
      0,
      [balanceMinor, balanceMinor],
    ]);
    return withdrawal;
  }, 60_000);
  expect(bank.books.filter(({ payoutKey }) => payoutKey === id)).toHaveLength(payments);
  expect((await office.books()).Settlement).toBe(
    bank.books.reduce((sum, { amount }) => sum - minorOf(amount), 0n),
  );
}

describe.each([
  ['before', 'hang'],
  ['after', 'hang-reply'],
] as const)('a payout ends once, as the bank has it, if a process is killed just %s', (_, kind) => {
  it.each([
    ['product', 'claim', 'pay'],
    ['bank', 'payouts', 'pay'],
    ['bank', 'payouts', 'fail'],
    ['product', 'settle', 'pay'],
    ['product', 'fail', 'fail'],
    ['product', 'reverse', 'return'],
  ])("the adapter's call to the %s's /%s, for one to %s", async (callee, route, destination) => {
    const fault = to[callee].fail(kind, new RegExp(`^POST .*/${route}$`));
    await bodyOf(withdraw(destination), 202);
    await eventually(() => expect(fault.strikes).toBeGreaterThan(0));

    await adapter.kill();
    fault.lift();
    await adapter.start();

    await expectEnd(destination);
  });

  it.each(['fraud', 'wallet'] as const)(
    "the transaction module's call to %s, on the way to Processing",
    async (callee) => {
      await rig.crashAt(rig[callee].fail(kind), withdraw('pay'));

      await expectEnd('pay');
    },
  );

  it.each(['pay', 'fail'])("the transaction module's last posting, for one to %s", async (destination) => {
    const pause = to.product.fail('refuse', /claim/);
    await bodyOf(withdraw(destination), 202);
    const fault = rig.wallet.fail(kind, /postings/);

    await rig.crashAt(fault, Promise.resolve(pause.lift()));

    await expectEnd(destination);
  });
});
