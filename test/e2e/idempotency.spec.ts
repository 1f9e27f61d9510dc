import { randomUUID } from 'node:crypto';
import { sharedProduct, tally, times } from '../harness';
import { answerOf, backOffice, bodyOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const keyed = (key, request) => request.set('Idempotency-Key', key);
const REPLAYED = 'idempotent-replayed';
const REUSED = '422 idempotency_key_reused';

describe('an Idempotency-Key', () => {
  it('is the same bare or quoted, however the request is spelled', async () => {
    const [sender, receiver] = await pairOf(product);

    const first = await keyed('a"b', sender.pay(receiver, '12.50')).expect(201);
    const repeat = await keyed(
      '"a\\"b"',
      sender.pay(receiver, 12.5, { currency: 'usd', description: '' }),
    ).expect(201);

    expect([first.headers[REPLAYED], repeat.headers[REPLAYED]]).toEqual([undefined, 'true']);
    expect([repeat.body, repeat.headers.location]).toEqual([first.body, first.headers.location]);
    expect(await sender.balance()).toBe('87.50');
  });

  it('belongs to its caller, in any session, and without one nothing is a repeat', async () => {
    const [one, two] = await times(2, () => product.customer({ funds: '100' }));

    await keyed('key', one.pay(two, '1')).expect(201);
    await keyed('key', two.pay(one, '2')).expect(201);
    await keyed('key', (await product.signIn(one)).pay(two, '1')).expect(REPLAYED, 'true');
    await keyed('KEY', one.pay(two, '1')).expect(201);
    await times(2, () => one.pay(two, '10').expect(201));

    expect(await one.balance()).toBe('80.00');
  });

  it('is refused with any other request', async () => {
    const [[sender, receiver], third] = await Promise.all([pairOf(product), product.customer()]);
    await keyed('key', sender.pay(receiver, '1')).expect(201);

    for (const other of [
      sender.pay(receiver, '1.01'),
      sender.pay(receiver, '1', { currency: 'EUR' }),
      sender.pay(receiver, '1', { description: 'Other' }),
      sender.pay(third, '1'),
      sender.pay(sender, '1'),
      sender.pay({ customerNumber: '00000000' }, '1'),
    ])
      expect(await answerOf(keyed('key', other))).toBe(REUSED);

    expect(await sender.balance()).toBe('99.00');
  });

  it('lets one of several different requests win a race for it', async () => {
    const [sender, receiver] = await pairOf(product);

    const answers = await times(20, (index) => keyed('key', sender.pay(receiver, index + 1)));

    expect(tally(answers)).toEqual({ 201: 1, [REUSED]: 19 });
    expect(await receiver.balance()).toBe(answers.find(({ status }) => status === 201).body.amount);
  });

  it('repeats a refusal after its cause has gone, and is not used up by bad input', async () => {
    const [sender, receiver] = await pairOf(product, '');
    await keyed('key', sender.pay(receiver, '0')).expect(400);
    const { transactionId } = await bodyOf(keyed('key', sender.pay(receiver, '5')), 422);
    await product.deposit(sender, '5').expect(201);

    const repeat = await keyed('key', sender.pay(receiver, '5')).expect(422).expect(REPLAYED, 'true');

    expect(repeat.body).toMatchObject({ code: 'insufficient_funds', transactionId });
    await keyed('another', sender.pay(receiver, '5')).expect(201);
  });

  it('follows a transfer through its review, and holds its money once', async () => {
    const [sender, receiver] = await pairOf(product);
    await office.rule({ kind: 'RiskyHour', action: 'Review', startHour: 0, endHour: 23 });
    const send = () => keyed('key', sender.pay(receiver, '30'));

    const held = await bodyOf(send(), 202);
    expect(await bodyOf(send(), 202)).toEqual(held);
    expect((await sender.wallet()).availableBalance).toBe('70.00');
    await office.act('approve', held).expect(200);

    expect(await bodyOf(send(), 201)).toMatchObject({ id: held.id, status: 'Completed' });
  });

  it('has 1 to 255 characters', async () => {
    const [sender, receiver] = await pairOf(product);
    const longest = 'k'.repeat(255);

    for (const key of ['', '""', `${longest}k`])
      expect(await answerOf(keyed(key, sender.pay(receiver, '1')))).toBe('400 Idempotency-Key');
    await keyed(longest, sender.pay(receiver, '1')).expect(201);
    await keyed(`"${longest}"`, sender.pay(receiver, '1')).expect(REPLAYED, 'true');
  });

  it('works for deposits, withdrawals and reversals, and across them', async () => {
    const customer = await product.customer();
    const [key, reversalKey, reference] = [randomUUID(), randomUUID(), randomUUID()];
    const deposit = await bodyOf(keyed(key, product.deposit(customer, '5', { reference })), 201);

    expect(await answerOf(keyed(key, product.deposit(customer, '5')))).toBe(REUSED);
    expect(await answerOf(keyed(key, office.withdraw(customer, '5', { reference })))).toBe(REUSED);
    expect(await answerOf(keyed(key, office.act('reverse', deposit)))).toBe(REUSED);
    const reversal = await bodyOf(keyed(reversalKey, office.act('reverse', deposit)), 201);
    await keyed(reversalKey, office.act('reverse', deposit)).expect(201, reversal).expect(REPLAYED, 'true');

    expect(await customer.balance()).toBe('0.00');
  });
});

describe('a payment with no key', () => {
  const keyless = (request) => request.unset('Idempotency-Key');

  it('is made once, also in a race, and the others name it', async () => {
    const [sender, receiver] = await pairOf(product);

    for (const send of [() => sender.withdraw('10'), () => sender.pay(receiver, '10')]) {
      const answers = await times(10, () => keyless(send()));

      const made = answers.filter(({ ok }) => ok);
      expect(made).toHaveLength(1);
      expect(
        answers.filter(({ ok }) => !ok).map(({ status, body }) => [status, body.code, body.transactionId]),
      ).toEqual(Array(9).fill([409, 'possible_duplicate', made[0].body.id]));
    }
    expect((await sender.wallet()).availableBalance).toBe('80.00');
  });

  it('is no duplicate of one that has failed, has a key, or has other terms', async () => {
    const [receiver, sender] = await pairOf(product);
    await keyless(sender.pay(receiver, '1')).expect(422);
    await receiver.pay(sender, '10').expect(201);
    await sender.pay(receiver, '1').expect(201);

    await keyless(sender.pay(receiver, '1')).expect(201);
    await keyless(sender.pay(receiver, '1', { description: 'Again' })).expect(201);
    await sender.pay(receiver, '1').expect(201);
  });
});

describe('a reference', () => {
  it('is unique within its source, and with no source collides with all', async () => {
    const customer = await product.customer();
    const [reference, bare] = [randomUUID(), randomUUID()];
    const deposit = (more) => product.deposit(customer, '5', { reference, ...more });

    const first = await bodyOf(deposit({ source: 'banka' }), 201);
    const second = await bodyOf(deposit({ source: 'bank-b' }), 201);

    expect([first.source, second.source]).toEqual(['BankA', 'bank-b']);
    await deposit({ source: 'BANKA' }).expect(201, first).expect(REPLAYED, 'true');
    expect(await answerOf(deposit({}))).toBe(REUSED);
    await deposit({ source: 'BankA', onRefusal: 'Suspense' }).expect(201, first);
    expect(await answerOf(deposit({ source: 'other', reference: bare }))).toBe('400 source');
    await deposit({ reference: bare }).expect(201);
    expect(await answerOf(deposit({ source: 'BankA', reference: bare }))).toBe(REUSED);
    expect(await customer.balance()).toBe('15.00');
  });

  it('repeats its payment for any caller, is refused with other terms, and is free for the other type', async () => {
    const [customer, other] = await pairOf(product, '');
    const reference = randomUUID();
    const deposit = await bodyOf(product.deposit(customer, '5', { reference }), 201);
    const payment = {
      customerNumber: customer.customerNumber,
      amount: 5,
      currency: 'USD',
      reference: ` ${reference} `,
    };

    await product.admin
      .post('/admin/transactions/deposits', payment)
      .expect(201, deposit)
      .expect(REPLAYED, 'true');
    expect(await answerOf(product.deposit(customer, '6', { reference }))).toBe(REUSED);
    expect(await answerOf(product.deposit(other, '5', { reference }))).toBe(REUSED);
    await office.withdraw(customer, '2', { reference }).expect(201);
    await product.deposit(other, '2').expect(201);
    expect(await answerOf(office.withdraw(other, '2', { reference }))).toBe(REUSED);

    expect([await customer.balance(), await other.balance()]).toEqual(['3.00', '2.00']);
  });
});
