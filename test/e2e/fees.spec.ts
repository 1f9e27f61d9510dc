import { newPerson, sharedProduct, tally, times } from '../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  minorOf,
  NOBODY,
  pairOf,
  REASON,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

const quote = (by, receiver, amount, more = {}) =>
  by.post('/transactions/quote', {
    receiverCustomerNumber: receiver?.customerNumber,
    amount,
    currency: 'USD',
    ...more,
  });

describe('a fee', () => {
  it.each([
    ['JPY', '100000000000000', { 199: '0', 200: '1', 599: '1', 600: '2' }, '250000000000'],
    [
      'USD',
      '1000000000000.00',
      { '1.99': '0.00', '2.00': '0.01', '5.99': '0.01', '6.00': '0.02' },
      '2500000000.00',
    ],
    [
      'KWD',
      '100000000000.000',
      { '0.199': '0.000', '0.200': '0.001', '0.599': '0.001', '0.600': '0.002' },
      '250000000.000',
    ],
  ])(
    'of 0.25%% in %s is exact on both sides of each half, and at the largest amount',
    async (currency, largest, fees, ofLargest) => {
      const [sender, receiver] = await pairOf(product, largest, currency);
      await product.deposit(sender, largest, { currency }).expect(201);
      await office.setFee('Transfer', { basisPoints: 25 }, currency).expect(200);
      const before = (await office.books(currency)).Fees;
      let [sent, paid] = [0n, 0n];

      for (const [amount, fee] of [...Object.entries(fees), [largest, ofLargest]]) {
        const quoted = await bodyOf(quote(sender, receiver, amount, { currency }));
        expect([quoted.fee, minorOf(quoted.total)]).toEqual([fee, minorOf(amount) + minorOf(fee)]);
        expect((await bodyOf(sender.pay(receiver, amount, { currency, maxFee: fee }), 201)).fee).toBe(fee);
        [sent, paid] = [sent + minorOf(amount), paid + minorOf(fee)];
      }

      const balances = [await sender.balance(currency), await receiver.balance(currency)].map(minorOf);
      expect([...balances, (await office.books(currency)).Fees - before]).toEqual([
        2n * minorOf(largest) - sent - paid,
        sent,
        paid,
      ]);
    },
  );

  it('is an entry of its own, is paid on top, and is not paid by what is refused or by staff', async () => {
    const [sender, receiver] = await pairOf(product, '11');
    for (const type of ['Transfer', 'Withdrawal']) await office.setFee(type, { fixed: '1' }).expect(200);

    const booked = await office.booked(async () => {
      const { transactionId: id, code } = await bodyOf(sender.pay(receiver, '10.01'), 422);
      expect([code, (await office.transaction({ id })).fee]).toEqual(['insufficient_funds', '0.00']);
      await office.act('reject', await office.inReview(sender, receiver, '10')).expect(200);
      await sender.pay(receiver, '10').expect(201);
      expect((await bodyOf(office.withdraw(receiver, '10'), 201)).fee).toBe('0.00');
    });

    expect(booked).toEqual({ Customers: -1_100, Settlement: 1_000, Fees: 100 });
    expect(await entriesOf(sender)).toMatchObject([
      { type: 'Fee', amount: '-1.00', balanceAfter: '0.00', counterpartyCustomerNumber: null },
      { type: 'Transfer', amount: '-10.00' },
      { type: 'Deposit' },
    ]);
  });

  it('is priced once: a change before the request is caught by maxFee, and one after it changes nothing', async () => {
    const [sender, receiver] = await pairOf(product);
    await office.setFee('Transfer', { fixed: '1' }).expect(200);
    const { fee: maxFee } = await bodyOf(quote(sender, receiver, '10'));
    const send = (key, more = { maxFee }) => sender.pay(receiver, '10', more).set('Idempotency-Key', key);
    const paid = await bodyOf(send('first'), 201);
    const held = await office.inReview(sender, receiver, '10');
    expect(await fundsOf(sender)).toEqual(['89.00', '78.00']);

    await office.setFee('Transfer', { fixed: '1.01' }).expect(200);

    expect(await answerOf(send('second'))).toBe('422 fee_changed');
    await send('first').expect(201, paid);
    expect(await answerOf(send('first', { maxFee: '5' }))).toBe('422 idempotency_key_reused');
    expect((await bodyOf(office.act('approve', held))).fee).toBe('1.00');
    expect(await fundsOf(sender)).toEqual(['78.00', '78.00']);
    expect(await answerOf(send('second', { maxFee: 0 }))).toBe('422 fee_changed');
    expect((await bodyOf(send('second', { maxFee: '2' }), 201)).fee).toBe('1.01');
  });

  it('is given back only with refundFee, and once', async () => {
    const [sender, receiver] = await pairOf(product);
    await office.setFee('Transfer', { fixed: '2' }).expect(200);
    const paid = await bodyOf(sender.pay(receiver, '30'), 201);
    const fees = [];

    for (const refundFee of [false, true, true])
      fees.push((await bodyOf(office.reverse(paid, { amount: '10', refundFee }), 201)).fee);

    expect([fees, await sender.balance(), await receiver.balance()]).toEqual([
      ['0.00', '2.00', '0.00'],
      '100.00',
      '0.00',
    ]);
  });

  it('has a schedule that is checked, listed, audited and removed', async () => {
    const schedule = {
      type: 'Withdrawal',
      currency: 'JPY',
      fixed: '50',
      basisPoints: 10,
      min: null,
      max: '500',
    };
    for (const [prices, fields] of [
      [{ fixed: '0.5' }, 'fixed'],
      [{ basisPoints: 10_001 }, 'basisPoints'],
      [{ min: 2, max: 1 }, 'min'],
    ] as const)
      expect(await answerOf(office.setFee('Withdrawal', prices, 'JPY'))).toBe(`400 ${fields}`);
    expect(
      await answerOf(product.admin.put('/admin/transactions/fees/Deposit/USD', { fixed: 1, basisPoints: 0 })),
    ).toBe('400 type');

    const saved = await bodyOf(
      office.setFee('withdrawal', { fixed: 50, basisPoints: 10, max: '500', ...REASON }, 'jpy'),
    );

    expect(saved).toEqual({ ...schedule, version: expect.any(Number) });
    expect((await bodyOf(product.support.get('/admin/transactions/fees'))).items).toEqual([saved]);
    await product.admin.send('delete', '/admin/transactions/fees/Withdrawal/JPY').expect(204);
    expect((await bodyOf(product.support.get('/admin/transactions/fees'))).items).toEqual([]);
    expect((await bodyOf(product.admin.get('/admin/transactions/audit?limit=2'))).items).toMatchObject([
      { action: 'fee.remove', before: schedule },
      { action: 'fee.set', before: null, after: schedule, ...REASON },
    ]);
  });
});

describe('with a fee of 0.25 and 1%', () => {
  beforeEach(() => office.setFee('Transfer', { fixed: '0.25', basisPoints: 100 }).expect(200));

  it('a quote gives the most that the balance covers', async () => {
    const [sender, receiver] = await pairOf(product);

    const { maxAmount } = await bodyOf(quote(sender, receiver, '500'));

    expect([maxAmount, await answerOf(sender.pay(receiver, '98.77'))]).toEqual([
      '98.76',
      '422 insufficient_funds',
    ]);
    await sender.pay(receiver, maxAmount).expect(201);
  });

  it('the fee can be given back, once, after the whole amount has been', async () => {
    const [sender, receiver] = await pairOf(product);
    const transfer = await bodyOf(sender.pay(receiver, '50'), 201);
    await office.reverse(transfer).expect(201);
    expect((await office.transaction(transfer)).feeRefunded).toBe(false);

    const booked = await office.booked(() => office.reverse(transfer, { refundFee: true }).expect(201));

    expect([booked, await sender.balance()]).toEqual([{ Customers: 75, Fees: -75 }, '100.00']);
    expect(await office.transaction(transfer)).toMatchObject({ feeRefunded: true, reversedAmount: '50.00' });
    expect(await answerOf(office.reverse(transfer, { refundFee: true }))).toBe('409 already_reversed');
  });
});

describe('of another customer', () => {
  async function named(firstName: string, lastName?: string) {
    const person = newPerson({ firstName, lastName });
    return product.signIn({
      ...(await bodyOf(product.anonymous.post('/auth/register', person), 201)),
      password: person.password,
    });
  }

  it('a quote shows a first name and an initial, and nothing of their wallets or of rules', async () => {
    const [sender, frozen, single] = await Promise.all([
      product.customer(),
      named('Çağrı', 'Öztürk'),
      named('Sukarno'),
    ]);
    await bodyOf(office.setWallet('freeze', frozen));
    await office.rule({ kind: 'RiskyHour', startHour: 0, endHour: 23 });

    await quote(sender, frozen, '5').expect(200, {
      receiverName: 'Çağrı Ö.',
      fee: '0.00',
      total: '5.00',
      maxAmount: '0.00',
    });
    await quote(sender, single, '5', { currency: 'JPY' }).expect(200, {
      receiverName: 'Sukarno',
      fee: '0',
      total: '5',
      maxAmount: '0',
    });

    expect((await bodyOf(quote(sender, undefined, '5', { type: 'Withdrawal' }))).receiverName).toBeNull();
    expect([await answerOf(quote(sender, NOBODY, '5')), await answerOf(quote(sender, sender, '5'))]).toEqual([
      '422 receiver_not_found',
      '422 self_transfer',
    ]);
    expect(await sender.all('/transactions')).toEqual([]);
  });

  it('a history shows as much, and only where money has moved', async () => {
    const [sender, receiver] = await Promise.all([named('Sending', 'Person'), named('Receiving', 'Other')]);
    await sender.pay(receiver, '5').expect(422);
    await product.deposit(sender, '5').expect(201);
    await office.reverse(await bodyOf(sender.pay(receiver, '5'), 201)).expect(201);
    await office.inReview(sender, receiver, '5');

    const [sent, received] = [await sender.all('/transactions'), await receiver.all('/transactions')];

    expect(sent.map(({ counterpartyName }) => counterpartyName)).toEqual([
      null,
      'Receiving O.',
      'Receiving O.',
      null,
      null,
    ]);
    expect(received.map(({ counterpartyName }) => counterpartyName)).toEqual(['Sending P.', 'Sending P.']);
    expect(JSON.stringify([sent, received])).not.toMatch(/Other|Person|@/);
  });

  it('each caller has only so many quotes a minute', async () => {
    const [one, other] = await pairOf(product, '');

    const answers = await times(21, () => quote(one, other, '1'));

    expect(tally(answers as never)).toEqual({ 200: 20, '429 rate_limited': 1 });
    await quote(one, NOBODY, '1').expect(429).expect('retry-after', /^\d+$/);
    await quote(other, one, '1').expect(200);
  });
});
