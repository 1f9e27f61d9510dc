import { type Client, type Customer, eventually, tally, TEST_SETTINGS, times } from '../../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  minorOf,
  pairOf,
  payoutStep,
} from '../../harness/back-office';
import { Clock, DAY_MS, MINUTE_MS } from '../../harness/clock';
import { runCommand } from '../../harness/command.runner';
import { realGateway } from '../gateway/real.gateway';

const DEFAULTS = { Transaction__SecondApprovalAbove: '', Transaction__RefusalsPerDay: '' };

const sumOf = (amounts: string[]) => Number(amounts.reduce((sum, amount) => sum + minorOf(amount), 0n));

/** For files with no comma or line break in a cell. */
function recordsOf({ text }) {
  const [names, ...rows] = text
    .slice(1)
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
}

describe.each(['monolith', 'split'] as const)('as time passes in a %s with default limits,', (topology) => {
  const clock = new Clock();
  const running = realGateway(topology, DEFAULTS, clock);
  const office = backOffice(() => running.product);
  let adapter: Client;

  beforeAll(async () => {
    adapter = await running.product.service('payments-client');
  });

  /** What was paid out on a day, what was transferred, and the fees, by each of the four reports. */
  async function figuresOf(day: string, customers: Customer[]) {
    const { support } = running.product;
    const { items } = await bodyOf(
      support.get('/admin/transactions/summary').query({ currency: 'USD', from: day, to: day }),
    );
    const exported = recordsOf(
      await support
        .get('/admin/transactions/export')
        .query({ completedFrom: day, completedTo: day })
        .expect(200),
    );
    const entries = [];
    for (const customer of customers)
      entries.push(
        ...(await customer.all(`/wallets/${(await customer.wallet()).id}/entries`, { from: day, to: day })),
      );
    const dayBefore = new Date(Date.parse(day) - DAY_MS).toISOString().slice(0, 10);
    const [opening, closing] = [
      await office.books('USD', { at: dayBefore }),
      await office.books('USD', { at: day }),
    ];
    const amounts = (rows, type) => rows.filter((row) => row.type === type).map(({ amount }) => amount);
    const debits = (type) =>
      sumOf(
        amounts(entries, type)
          .filter((amount) => amount[0] === '-')
          .map((amount) => amount.slice(1)),
      );
    const completed = items.filter(({ status }) => status === 'Completed');
    const of = (rows, fee) => [
      sumOf(amounts(rows, 'Withdrawal')),
      sumOf(amounts(rows, 'Transfer')),
      sumOf(rows.map((row) => row[fee])),
    ];
    const change = (name) => Number(closing[name] - opening[name]);
    return {
      summary: of(completed, 'fees'),
      export: of(exported, 'fee'),
      statements: [debits('Withdrawal'), debits('Transfer'), debits('Fee')],
      books: [change('Settlement'), change('Fees')],
    };
  }

  const inAllFour = (paidOut: number, transferred: number, fees: number) => ({
    summary: [paidOut, transferred, fees],
    export: [paidOut, transferred, fees],
    statements: [paidOut, transferred, fees],
    books: [paidOut, fees],
  });

  const untilSummed = (day: string) =>
    eventually(async () => {
      const [{ summed_before_ms }] = await running.product.sql('select * from transaction.summing');
      expect(Number(summed_before_ms)).toBeGreaterThan(Date.parse(day) + DAY_MS);
    }, 60_000);

  it('money counts on the day that it is booked, in every report, also after a crash at midnight', async () => {
    const { product, sandbox } = running;
    const customers = await pairOf(product, '1000');
    const [sender, receiver] = customers;
    for (const type of ['Transfer', 'Withdrawal']) await office.setFee(type, { fixed: '0.25' }).expect(200);
    await clock.advance(DAY_MS);
    await clock.advanceTo('23:30');
    const first = clock.today;
    await sender.pay(receiver, '1').expect(201);
    await payoutStep(adapter, 'settle', await bodyOf(sender.withdraw('2'), 202)).expect(200);
    const [payout, review] = [
      await bodyOf(sender.withdraw('20'), 202),
      await office.inReview(sender, receiver, '10'),
    ];

    // The ledger books one more transfer, and everything dies before that is recorded.
    await product.sql(
      `alter table transaction.transactions add constraint outage check (status <> 'Completed') not valid`,
    );
    const cutShort = await bodyOf(sender.pay(receiver, '100'), 202);
    expect(await receiver.balance()).toBe('101.00');
    for (const each of running.processes) each.signal('SIGKILL');
    await Promise.all(running.processes.map(({ exited }) => exited));
    await product.sql('alter table transaction.transactions drop constraint outage');
    await clock.advanceTo('00:10');
    const second = clock.today;
    await sandbox.runAll({ ...TEST_SETTINGS, ...DEFAULTS, ...clock.settings });

    await eventually(
      async () => expect((await office.transaction(cutShort)).completedAt).toContain(first),
      90_000,
    );
    expect(await figuresOf(first, customers)).toEqual(inAllFour(2_00, 101_00, 75));
    await untilSummed(first);
    await payoutStep(adapter, 'settle', payout).expect(200);
    await office.act('approve', review).expect(200);

    const expectBothDays = async () =>
      expect([await figuresOf(first, customers), await figuresOf(second, customers)]).toEqual([
        inAllFour(2_00, 101_00, 75),
        inAllFour(20_00, 10_00, 50),
      ]);
    await expectBothDays();
    await clock.advanceTo('00:05');
    await untilSummed(second);
    await expectBothDays();
    const settled = await office.transaction(payout);
    const newest = (await entriesOf(sender)).find(({ type }) => type === 'Withdrawal');
    expect([settled.createdAt.slice(0, 10), settled.completedAt]).toEqual([first, newest.createdAt]);
    expect(await runCommand(sandbox, ['verify'])).toContain('The ledger is balanced');
  }, 300_000);

  it('one officer moves 10,000 whole units in 24 hours, and nothing by force', async () => {
    const { product } = running;
    const [customer, officer] = await Promise.all([
      product.customer({ currency: 'JPY' }),
      product.userWith(['wf-officer']),
    ]);
    const adjust = (amount, more = {}) => answerOf(office.adjust(customer, amount, more, officer));

    expect(await adjust('1000000000000')).toBe('202');
    expect([await adjust('10000', { currency: 'JPY' }), await adjust('1', { currency: 'JPY' })]).toEqual([
      '201',
      '202',
    ]);
    expect([await adjust('10000.01'), await adjust('-0.01', { force: true })]).toEqual(['202', '202']);

    expect(await answerOf(customer.withdraw('1'))).toBe('422 insufficient_funds');
    await clock.advance(DAY_MS + MINUTE_MS);
    expect(await adjust('10000', { currency: 'JPY' })).toBe('201');
  });

  it('a transfer that got no verdict for an hour expires', async () => {
    const { product } = running;
    const [sender, receiver] = await pairOf(product);
    await product.sql('alter table fraud.checks add constraint outage check (false) not valid');
    const transfer = await bodyOf(sender.pay(receiver, '1'), 202);

    await clock.advance(61 * MINUTE_MS);

    await eventually(
      async () => expect((await office.transaction(transfer)).failureCode).toBe('expired'),
      90_000,
    );
    await product.sql('alter table fraud.checks drop constraint outage');
    expect(await fundsOf(sender)).toEqual(['100.00', '100.00']);
  });

  it('a payment with no key can be made again after five minutes', async () => {
    const [sender, receiver] = await pairOf(running.product);
    const pay = () => answerOf(sender.pay(receiver, '1').unset('Idempotency-Key'));
    expect(await pay()).toBe('201');

    await clock.advance(MINUTE_MS);
    expect(await pay()).toBe('409 possible_duplicate');
    await clock.advance(4 * MINUTE_MS);
    expect(await pay()).toBe('201');
  });

  it("after 100 refusals, a customer's payments store nothing until the first is a day old", async () => {
    const { product } = running;
    const [other, broke] = await pairOf(product);
    const first = await bodyOf(broke.pay(other, '1').set('Idempotency-Key', 'first'), 422);
    await clock.advance(60 * MINUTE_MS);
    expect(tally(await times(99, () => broke.pay(other, '1')))).toEqual({ '422 insufficient_funds': 99 });

    const { headers } = await broke.pay(other, '1').expect(429);

    expect(Math.ceil(Number(headers['retry-after']) / 3600)).toBe(23);
    expect(await answerOf(broke.withdraw('1'))).toBe('429 too_many_refusals');
    expect(await broke.all('/transactions')).toHaveLength(100);
    expect((await bodyOf(broke.pay(other, '1').set('Idempotency-Key', 'first'), 422)).transactionId).toBe(
      first.transactionId,
    );
    await other.pay(broke, '5').expect(201);
    await clock.advance(DAY_MS - 59 * MINUTE_MS);
    await broke.pay(other, '1').expect(201);
  });

  it('a customer makes 200 requests a day, however many they cancel', async () => {
    const customer = await running.product.customer();
    const ask = () => customer.post('/payment-requests', { amount: '1', currency: 'USD' });
    for (let round = 0; round < 8; round += 1)
      await times(25, async () =>
        customer.post(`/payment-requests/${(await bodyOf(ask(), 201)).id}/cancel`).expect(200),
      );

    expect(await answerOf(ask())).toBe('429 too_many_payment_requests');

    await clock.advance(DAY_MS);
    await ask().expect(201);
  });
});
