import { type AppProcess, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, eventually, Product, times, WITH_EVENTS } from '../../harness';
import { backOffice, bodyOf, payoutStep, REASON } from '../../harness/back-office';
import { Clock, DAY_MS, MINUTE_MS } from '../../harness/clock';
import { allCollected } from '../../harness/events';
import { exchange, rateTerms, setRate } from '../../harness/exchange.desk';
import { MailServer } from '../../harness/mail.server';

const mail = new MailServer();
const clock = new Clock();
const REST = TOPOLOGIES.monolith[0].filter((app) => app !== 'customer');
let sandbox: Sandbox;
let product: Product;
/** The customer module, which reaches the feed over HTTP. */
let main: AppProcess;
const office = backOffice(() => product);

const settings = (more = {}) => ({
  ...WITH_EVENTS,
  ...clock.settings,
  ...mail.settings,
  Web__Name: 'Pay & Go',
  Web__Colour: 'aa3377',
  ...more,
});

async function restart(more = {}, meanwhile = async () => undefined) {
  await main.stop();
  await meanwhile();
  main = await sandbox.run(['customer'], settings(more));
}

beforeAll(async () => {
  await mail.start();
  sandbox = await clock.rule(() => Sandbox.create([REST, ['customer']]));
  [, main] = await Promise.all([
    sandbox.run(REST, settings()),
    sandbox.run(['customer'], settings({ Mail__Url: '', Mail__From: '' })),
  ]);
  product = await new Product(sandbox.addresses).signInStaff();
});
afterAll(() => Promise.all([sandbox?.stop(), mail.stop()]));

const setRow = ({ id }, values: string, ...more) =>
  product.sql(`update customer.customers set ${values} where id = $1`, [id, ...more]);

/** With a verified email. The mail about their funds, if any, is behind them. */
async function reader(funds = '') {
  const customer = await product.customer({ funds });
  if (funds) await allRead();
  await setRow(customer, 'email_verified = true');
  return customer;
}

/** Until the follower has read all of the feed that it does not pass over. An old event may be collected last. */
async function allRead() {
  await allCollected(product);
  const unread = `select from customer.feed_place, lateral (
      select id from events.events where timestamp >= greatest(since, now() - interval '1 day') order by position desc limit 1
    ) as last where after_id is distinct from last.id`;
  await eventually(async () => expect(await product.sql(unread)).toEqual([]));
}

async function allSent() {
  await allRead();
  const due =
    'select from customer.notices where sent_at is null and (count is null or is_sending or next_attempt_at <= now())';
  await eventually(async () => expect(await product.sql(due)).toEqual([]));
}

/** Until no try is under way, but to these customers. */
const noTryLeft = (...but: Customer[]) =>
  eventually(async () =>
    expect(
      await product.sql('select from customer.notices where is_sending and customer_id <> all($1)', [
        but.map(({ id }) => id),
      ]),
    ).toEqual([]),
  );

async function subjectsOf(customer: Customer) {
  await allSent();
  return mail.to(customer).map(({ subject }) => subject);
}

describe('notices', () => {
  it('begin when they are turned on, each time, and are offered only with mail and events', async () => {
    const customer = await reader();
    const isOffered = async () => (await bodyOf(customer.get('/customers/options'))).sendsNotices;
    await product.deposit(customer, '1').expect(201);
    expect(await isOffered()).toBe(false);

    await restart();
    await product.deposit(customer, '2').expect(201);
    await allSent();
    await restart({ Events__Enabled: 'false' });
    expect(await isOffered()).toBe(false);
    expect(product.logs().map(({ msg }) => msg)).toContain(
      'Customers get no notices until Events__Enabled is true',
    );
    await product.deposit(customer, '3').expect(201);
    await restart();
    await product.deposit(customer, '4').expect(201);

    expect(await isOffered()).toBe(true);
    expect(await subjectsOf(customer)).toEqual(['You received 2.00 USD', 'You received 4.00 USD']);
  });

  it('tell each side what has happened to their money and their account, once', async () => {
    const [payer, payee] = [await reader('100'), await reader()];
    const payment = await bodyOf(payer.pay(payee, '12.5', { description: 'See evil.example' }), 201);
    await payer.pay(payee, '999').expect(422);
    await payee
      .post('/payment-requests', {
        amount: '3',
        currency: 'USD',
        payerCustomerNumber: payer.customerNumber,
        description: 'See evil.example',
      })
      .expect(201);
    await payoutStep(product.officer, 'settle', await bodyOf(payer.withdraw('5'), 202)).expect(200);
    await payoutStep(product.officer, 'fail', await bodyOf(payer.withdraw('6'), 202)).expect(200);
    await office.rule({
      kind: 'KycLevel',
      action: 'Review',
      requiredKycStatus: 'Enterprise',
      maxAmount: '6',
      currency: 'USD',
    });
    await office.act('approve', await bodyOf(payer.withdraw('7'), 202)).expect(202);
    await office.withdraw(payer, '8').expect(201);
    const report = await bodyOf(payer.post(`/transactions/${payment.id}/report`, { reason: 'Mistake' }), 201);
    await office.reverse(payment).expect(201);
    await product.officer
      .post(`/admin/transactions/reports/${report.id}/resolve`, {
        outcome: 'Refunded',
        answer: 'See evil.example',
      })
      .expect(200);
    await allSent();
    await payer.patch('/customers/me', { phoneNumber: '+12025550199' }).expect(200);
    await payer.post('/customers/me/lock').expect(204);

    expect((await subjectsOf(payer)).sort()).toEqual(
      [
        'You sent 12.50 USD to Test C.',
        'Test C. asks you for 3.00 USD',
        ...[5, 6, 7, 8].map((amount) => `A withdrawal of ${amount}.00 USD from your wallet`),
        'Your withdrawal of 6.00 USD was not paid out',
        'You received 12.50 USD',
        'We have answered your report on a payment of 12.50 USD',
        'The phone number of your Pay & Go account was changed',
        'Your Pay & Go account is locked',
      ].sort(),
    );
    expect(await subjectsOf(payee)).toEqual([
      'You received 12.50 USD from Test C.',
      '12.50 USD was taken from your wallet',
    ]);
    const bodies = [payer, payee]
      .flatMap((each) => mail.to(each))
      .map(({ text, html }) => text + html)
      .join();
    expect(bodies).not.toContain('evil');
    expect(new Set(bodies.match(/https?:[^\s"<]+/g))).toEqual(
      new Set([`${sandbox.addresses.gatewayUrl}/app`]),
    );
  });

  it('tell of an exchange and of its reversal in both currencies', async () => {
    const customer = await reader('10');
    await setRate(product, 'JPY', rateTerms('150', 0, clock.now().getTime()));

    await office.reverse((await exchange(customer, { toCurrency: 'JPY', amount: '10' })).body).expect(201);

    expect((await subjectsOf(customer)).sort()).toEqual([
      'You exchanged 10.00 USD for 1,500 JPY',
      'Your exchange of 10.00 USD for 1,500 JPY was reversed',
    ]);
  });

  it("are in the reader's language and time zone, with the product's name and colour, and keep a name text", async () => {
    const [sender, receiver] = [await product.customer({ funds: '2000' }), await reader()];
    await receiver.patch('/customers/me', { language: 'de-AT', timeZone: 'Asia/Tokyo' }).expect(200);
    // Registration refuses most of this, but an old record or a provider's name may have it.
    await setRow(sender, 'first_name = $2', '<a href="x">{product}</a>\r\nBcc: www.evil.example\u202e');

    const { completedAt } = await bodyOf(sender.pay(receiver, '1234.5'), 201);

    const name = '<a href="x">{product}</a> Bcc: www. evil. example C.';
    expect(await subjectsOf(receiver)).toEqual([`Sie haben 1.234,50 USD von ${name} erhalten`]);
    const [{ text, html, bcc }] = mail.to(receiver);
    expect(text).toContain(`von ${name} auf Ihrem Konto bei Pay & Go`);
    expect(text).toContain(
      `${new Date(completedAt).toLocaleDateString('de', { dateStyle: 'long', timeZone: 'Asia/Tokyo' })} um`,
    );
    expect(text).toContain('GMT+9');
    for (const part of ['lang="de"', '#aa3377', 'Pay &amp; Go', '&lt;a href=&quot;x&quot;&gt;'])
      expect(html).toContain(part);
    expect([html.match(/<a /g).length, bcc]).toEqual([1, undefined]);
  });

  it('follow the choice, but not for a withdrawal, and tell that those for money out were turned off', async () => {
    const [customer, other] = [await reader('10'), await product.customer({ funds: '10' })];
    await customer
      .patch('/customers/me', { notices: { moneyIn: false, moneyOut: false, requests: false } })
      .expect(200);
    await customer.patch('/customers/me', { notices: { moneyOut: false } }).expect(200);

    await customer.pay(other, '1').expect(201);
    await other.pay(customer, '1').expect(201);
    await other
      .post('/payment-requests', {
        amount: '3',
        currency: 'USD',
        payerCustomerNumber: customer.customerNumber,
      })
      .expect(201);
    await customer.withdraw('2').expect(202);

    expect(await subjectsOf(customer)).toEqual([
      'Mails about money that you send were turned off',
      'A withdrawal of 2.00 USD from your wallet',
    ]);
    expect(await subjectsOf(other)).toEqual([]);
  });

  it('go to nobody who has been closed or erased since, and name no erased customer', async () => {
    const [closed, erased, receiver] = [await reader('1'), await reader('1'), await reader()];
    mail.isDown = true;
    for (const each of [closed, erased]) await each.pay(receiver, '1').expect(201);
    await allRead();
    for (const { id } of [closed, erased])
      await product.admin.post(`/admin/customers/${id}/close`, REASON).expect(200);
    await product.admin.post(`/admin/customers/${erased.id}/erase`, REASON).expect(200);
    // One that began before the erasure has the name.
    await noTryLeft();

    mail.isDown = false;
    await clock.advance(MINUTE_MS);

    expect((await subjectsOf(receiver)).sort()).toEqual([
      'You received 1.00 USD',
      'You received 1.00 USD from Test C.',
    ]);
    expect([...mail.to(closed), ...mail.to(erased)]).toEqual([]);
  });

  it('come as ten and then one for a thousand payments, and never as more in any hour', async () => {
    const [payer, shop] = [await product.customer({ funds: '2000' }), await reader()];
    for (let round = 0; round < 20; round += 1) await times(50, () => payer.pay(shop, '1').expect(201));
    expect(await subjectsOf(shop)).toHaveLength(10);

    await clock.advance(55 * MINUTE_MS);
    await payer.pay(shop, '1').expect(201);
    expect(await subjectsOf(shop)).toHaveLength(10);
    await clock.advance(6 * MINUTE_MS);
    await allSent();
    await payer.pay(shop, '2').expect(201);

    expect((await subjectsOf(shop)).slice(10)).toEqual([
      '991 more: money received',
      'You received 2.00 USD from Test C.',
    ]);
  });

  it('are not lost or repeated by two replicas, kills and an outage, and a bad address delays no other', async () => {
    const [refused, slow, ...others] = await times(6, () => reader());
    const pay = (amount: string, customers = others) =>
      Promise.all(customers.map((each) => product.deposit(each, amount).expect(201)));
    const untilEachHas = (count: number) =>
      eventually(() => expect(others.map((each) => mail.to(each).length)).toEqual(others.map(() => count)));
    let answer: (value?: unknown) => void;
    mail.refused.add(refused.email);
    mail.slow.set(slow.email, new Promise((resolve) => (answer = resolve)));

    const replica = await sandbox.replica('customer', settings());
    await pay('1', [refused, slow]);
    await eventually(() => expect(mail.to(slow)).toHaveLength(1));
    await pay('1');
    await untilEachHas(1);
    await noTryLeft(refused, slow);

    mail.isDown = true;
    await pay('2');
    await pay('3');
    // The one to `slow` has been sent and not recorded.
    for (const each of [main, replica.process]) each.signal('SIGKILL');
    await Promise.all([main.exited, replica.process.exited]);
    answer();
    mail.isDown = false;
    mail.refused.clear();
    // While no process runs, as the leap would end a living one's lease too.
    await clock.advance(MINUTE_MS);
    const [again] = await Promise.all([sandbox.replica('customer', settings()), restart()]);
    await pay('4');
    await allSent();
    await again.process.stop();

    for (const each of others)
      expect((await subjectsOf(each)).sort()).toEqual(
        [1, 2, 3, 4].map((amount) => `You received ${amount}.00 USD`),
      );
    expect(mail.to(refused)).toHaveLength(1);
    const [first] = mail.to(slow);
    expect(mail.to(slow).map(({ messageId }) => messageId)).toEqual([first.messageId, first.messageId]);
    expect(new Set(mail.received.map(({ messageId }) => messageId)).size).toBe(mail.received.length - 1);
    expect(JSON.stringify(product.logs())).not.toContain(refused.email);
  });

  it('go on with no repeat if the feed has lost their place', async () => {
    const customer = await reader();
    await product.deposit(customer, '1').expect(201);
    await allSent();

    await product.sql('update customer.feed_place set after_id = gen_random_uuid()');
    await product.deposit(customer, '2').expect(201);

    expect(await subjectsOf(customer)).toEqual(['You received 1.00 USD', 'You received 2.00 USD']);
  });

  it('leave out what is over a day old, as after restoring a backup, whether it was stored or still in the feed', async () => {
    const customer = await reader();
    await product.sql('create table backup as select * from customer.feed_place');
    await product.deposit(customer, '1').expect(201);
    await allSent();
    mail.isDown = true;
    await product.deposit(customer, '2').expect(201);
    await allRead();

    await restart({}, async () => {
      await product.sql(
        'delete from customer.feed_place; insert into customer.feed_place select * from backup',
      );
      await clock.advance(DAY_MS + MINUTE_MS);
      mail.isDown = false;
    });
    await product.deposit(customer, '3').expect(201);

    expect(await subjectsOf(customer)).toEqual(['You received 1.00 USD', 'You received 3.00 USD']);
  });
});
