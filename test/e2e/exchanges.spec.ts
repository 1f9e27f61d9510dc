import { eventually, sharedProduct, tally, times } from '../harness';
import {
  A_TIME,
  AN_ID,
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  idsOf,
} from '../harness/back-office';
import { FeedReader } from '../harness/events';
import { askQuote, confirm, exchange, RATES, rateTerms, setRate } from '../harness/exchange.desk';
import { readMetrics, total } from '../harness/metrics.reader';

const product = sharedProduct();
const office = backOffice(() => product);
const positions = async () =>
  Promise.all(['USD', 'EUR'].map(async (currency) => (await office.books(currency)).Exchange));

beforeEach(() => setRate(product, 'EUR', rateTerms('0.9', 100)));
afterAll(() =>
  Promise.all(
    ['EUR', 'JPY', 'KWD', 'TRY'].map((currency) =>
      product.admin.send('delete', `${RATES}/${currency}`).expect(204),
    ),
  ),
);

describe('a quote', () => {
  it('prices either amount, also between two currencies of which neither is the base', async () => {
    const customer = await product.customer();
    await setRate(product, 'JPY', rateTerms('150', 0));

    expect(await bodyOf(askQuote(customer, { amount: 100 }))).toEqual({
      id: AN_ID,
      currency: 'USD',
      toCurrency: 'EUR',
      amount: '100.00',
      toAmount: '89.10',
      rate: '0.891',
      midRate: '0.9',
      cost: '1.00',
      expiresAt: A_TIME,
    });
    expect(await bodyOf(askQuote(customer, { currency: 'jpy', toAmount: '10' }))).toMatchObject({
      amount: '1684',
      toAmount: '10.00',
      cost: '18',
      midRate: '0.006',
    });
    expect((await bodyOf(customer.get('/transactions/exchanges/currencies'))).items).toEqual([
      'USD',
      'EUR',
      'JPY',
    ]);
  });

  it.each([
    [{ amount: '0.01' }, '422 amount_too_small'],
    [{ toAmount: '1000000000000' }, '422 amount_too_large'],
    [{ amount: '1', toCurrency: 'KWD' }, '422 no_rate'],
    [{ amount: '1', toCurrency: 'USD' }, '400 toCurrency'],
    [{ amount: '1', toAmount: '1' }, '400 amount'],
    [{}, '400 amount'],
    [{ toAmount: '1.001' }, '400 toAmount'],
  ])('for %j is %s', async (terms, answer) => {
    expect(await answerOf(askQuote(await product.customer(), terms))).toBe(answer);
  });

  it("is its customer's alone, and ends with its minute or a new rate, but not with the same rate again", async () => {
    const [customer, other] = await times(2, () => product.customer({ funds: '100' }));
    const [kept, old, overtaken] = await times(3, () => bodyOf(askQuote(customer, { amount: '10' })));
    expect(
      Math.abs(Date.parse(kept.expiresAt) - parseInt(kept.id.replace('-', '').slice(0, 12), 16) - 60_000),
    ).toBeLessThan(10_000);
    await product.sql('update transaction.exchange_quotes set expires_at = now() where id = $1', [old.id]);

    await setRate(product, 'EUR', rateTerms('0.9', 100));
    expect([
      await answerOf(confirm(other, kept)),
      await answerOf(confirm(customer, old)),
      await answerOf(confirm(customer, kept)),
    ]).toEqual(['404 not_found', '422 quote_expired', '201']);
    await setRate(product, 'EUR', rateTerms('0.91', 100));
    await setRate(product, 'EUR', rateTerms('0.9', 100));

    expect(await answerOf(confirm(customer, overtaken))).toBe('422 quote_expired');
    await product.sql('delete from transaction.exchange_quotes where id = $1', [kept.id]);
    await confirm(customer, kept).expect(201).expect('Idempotent-Replayed', 'true');
    await confirm(other, kept).expect(404);
    expect([await customer.balance(), await customer.balance('EUR')]).toEqual(['90.00', '8.91']);
  });
});

describe('an exchange', () => {
  it('happens once for twenty confirmations, opens the wallet, and is in the history, the statements, the books, the feed, the export and the summary', async () => {
    const customer = await product.customer({ funds: '500' });
    const feed = FeedReader.fromNow(product.support);
    const before = await positions();
    const quote = await bodyOf(askQuote(customer, { amount: '100' }));

    const answers = await times(20, (at) =>
      at % 2 ? confirm(customer, quote).set('Idempotency-Key', `key ${at % 4}`) : confirm(customer, quote),
    );

    expect(Object.keys(tally(answers)).filter((status) => !/^20[12]$/.test(status))).toEqual([]);
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
    const made = await bodyOf(confirm(customer, quote), 201);
    expect(made).toMatchObject({
      type: 'Exchange',
      status: 'Completed',
      amount: '100.00',
      currency: 'USD',
      toAmount: '89.10',
      toCurrency: 'EUR',
      rate: '0.891',
      fee: '0.00',
    });
    expect([await customer.balance(), await customer.balance('EUR')]).toEqual(['400.00', '89.10']);
    expect(await positions()).toEqual([before[0] + 10_000n, before[1] - 8_910n]);
    expect((await customer.all('/transactions')).slice(0, -1)).toEqual([made]);
    expect(await entriesOf(customer, 'EUR')).toEqual([
      expect.objectContaining({ type: 'Exchange', amount: '89.10', description: '100.00 USD = 89.10 EUR' }),
    ]);
    expect(
      (await feed.until('transaction.completed', made)).find(({ data }) => data.id === made.id).data.legs,
    ).toEqual([
      { customerId: customer.id, account: null, amount: '-100.00', currency: 'USD' },
      { customerId: null, account: 'Exchange', amount: '100.00', currency: 'USD' },
      { customerId: null, account: 'Exchange', amount: '-89.10', currency: 'EUR' },
      { customerId: customer.id, account: null, amount: '89.10', currency: 'EUR' },
    ]);
    expect((await product.support.get('/admin/transactions/export').query({ id: made.id })).text).toMatch(
      /,89\.10,EUR,0\.891\s*$/,
    );
    expect(
      (await bodyOf(product.support.get('/admin/transactions/summary?currency=USD'))).items,
    ).toContainEqual(expect.objectContaining({ type: 'Exchange', status: 'Completed' }));
    expect((await bodyOf(product.officer.get('/admin/wallets/reconciliation'))).problems).toEqual([]);
  });

  it('refuses a key that another quote has had', async () => {
    const customer = await product.customer({ funds: '100' });
    const keyed = async () =>
      answerOf(
        confirm(customer, await bodyOf(askQuote(customer, { amount: '1' }))).set('Idempotency-Key', 'one'),
      );

    expect([await keyed(), await keyed()]).toEqual(['201', '422 idempotency_key_reused']);
  });

  it('heeds the balance, a freeze of either wallet, a debt, and the limit of the wallet that it credits', async () => {
    const customer = await product.customer({ funds: '100' });
    const tried = async (amount: string) => answerOf(await exchange(customer, { amount }));
    const limit = '/admin/transactions/limits/Unverified/EUR';
    const answers = [await tried('100.01')];

    await product.admin.put(limit, { maxBalance: '9' }).expect(200);
    answers.push(await tried('10'), await tried('1'));
    await product.admin.send('delete', limit).expect(204);
    const frozen = await bodyOf(office.restrict({ walletId: (await customer.wallet('EUR')).id }), 201);
    answers.push(await tried('1'));
    await office.lift(frozen).expect(200);
    await office.adjust(customer, '-10', { currency: 'EUR', force: true }).expect(201);
    answers.push(await tried('1'));

    expect(answers).toEqual([
      '422 insufficient_funds',
      '201',
      '422 balance_limit',
      '422 wallet_frozen',
      '422 customer_in_debt',
    ]);
    expect(await customer.balance()).toBe('90.00');
  });

  it('is judged only by rules that name it, and keeps its amounts through a review, which its customer cannot cancel', async () => {
    const customer = await product.customer({ funds: '100' });
    const terms = {
      kind: 'KycLevel',
      action: 'Review',
      requiredKycStatus: 'Enterprise',
      maxAmount: '5',
      currency: 'USD',
    };
    await office.rule(terms);
    expect(await answerOf(await exchange(customer, { amount: '10' }))).toBe('201');
    await office.rule({ ...terms, appliesTo: ['Exchange'] });

    const { body: held } = await exchange(customer, { amount: '10' });
    await setRate(product, 'EUR', rateTerms('0.95', 0));

    expect([held.status, await fundsOf(customer)]).toEqual(['InReview', ['90.00', '80.00']]);
    expect(await answerOf(customer.post(`/transactions/${held.id}/cancel`))).toBe('409 not_cancellable');
    await office.act('approve', held).expect(200);
    expect([await customer.balance(), await customer.balance('EUR')]).toEqual(['80.00', '17.82']);
  });

  it('is reversed only whole, once, and at its own amounts', async () => {
    const customer = await product.customer({ funds: '100' });
    const before = await positions();
    const { body: made } = await exchange(customer, { amount: '100' });
    await setRate(product, 'EUR', rateTerms('0.95', 0));
    await office.adjust(customer, '-1', { currency: 'EUR' }).expect(201);

    expect([
      await answerOf(office.reverse(made, { amount: '50' })),
      await answerOf(office.reverse(made)),
    ]).toEqual(['409 not_reversible', '422 insufficient_funds']);
    const reversal = await bodyOf(office.reverse(made, { force: true }), 201);

    expect(reversal).toMatchObject({
      type: 'Reversal',
      amount: '100.00',
      currency: 'USD',
      toAmount: '89.10',
      toCurrency: 'EUR',
    });
    expect([await customer.balance(), await customer.balance('EUR'), await positions()]).toEqual([
      '100.00',
      '-1.00',
      before,
    ]);
    expect(await answerOf(office.reverse(made))).toBe('409 already_reversed');
    expect(idsOf(await customer.all('/transactions', { type: 'Reversal' }))).toEqual([reversal.id]);
  });
});

describe('a rate', () => {
  const put = (rate: string, by = product.admin) => by.put(`${RATES}/TRY`, rateTerms(rate));
  const approve = (by = product.officer, body?: object) => by.post(`${RATES}/TRY/approve`, body);
  const shown = async () =>
    (await bodyOf(product.support.get(RATES))).items
      .filter(({ currency }) => currency === 'TRY')
      .map(({ status, rate }) => `${status} ${rate}`);

  it('needs a second officer at first and for a large move, however it is split up or hidden', async () => {
    const feed = await product.service('payments-client');
    const first = await bodyOf(put('40'), 202);
    expect(await answerOf(askQuote(await product.customer(), { toCurrency: 'TRY', amount: '1' }))).toBe(
      '422 no_rate',
    );
    expect(await answerOf(approve(product.admin))).toBe('403 second_approver_needed');
    await put('4000').expect(202);
    expect(await answerOf(approve(product.officer, { id: first.id }))).toBe('409 changed_meanwhile');
    await put('40').expect(202);
    await approve().expect(200);

    await feed.put('/internal/transactions/rates/TRY', rateTerms('44')).expect(200);
    await put('44.01').expect(202);
    await put('39').expect(202);
    expect(await shown()).toEqual(['Active 44', 'Waiting 39']);
    await product.officer.post(`${RATES}/TRY/reject`).expect(204);
    await product.admin.send('delete', `${RATES}/TRY`).expect(204);
    await put('48').expect(202);
    expect([await shown(), await answerOf(put('43'))]).toEqual([['Waiting 48'], '200']);
    expect(await answerOf(approve())).toBe('409 no_rate_waiting');

    await product.sql("update transaction.rates set in_force_at = in_force_at - interval '1 day'");
    const later = await bodyOf(put('47'));
    expect(
      (await office.trail('transactions', later.id)).map(({ action, before }) => [action, before.rate]),
    ).toEqual([['rate.set', '43']]);
  });

  it('is of no use to whoever set it alone, nor once it has run out, which a metric shows', async () => {
    const admin = await product.customer({ funds: '10', roles: ['wf-admin'] });
    await admin.put(`${RATES}/EUR`, rateTerms('0.92')).expect(200);
    expect(await answerOf(askQuote(admin, { amount: '1' }))).toBe('403 own_account');

    await product.sql("update transaction.rates set valid_until = now() where currency = 'EUR'");

    expect(await answerOf(askQuote(await product.customer(), { amount: '1' }))).toBe('422 no_rate');
    await eventually(async () =>
      expect(total(await readMetrics(product), 'wallet_rate_seconds_left', { currency: 'EUR' })).toBeLessThan(
        0,
      ),
    );
  });

  it.each([
    ['USD', {}, 'currency'],
    ['CHF', {}, 'currency'],
    ['EUR', { rate: '0,9' }, 'rate'],
    ['EUR', { rate: '0.00' }, 'rate'],
    ['EUR', { rate: 1e-7 }, 'rate'],
    ['EUR', { marginBasisPoints: -1 }, 'marginBasisPoints'],
    ['EUR', { validUntil: '2020-01-01' }, 'validUntil'],
    ['EUR', { validUntil: new Date(Date.now() + 8 * 86_400_000) }, 'validUntil'],
  ])('for %s with %j is refused for its %s', async (currency, terms, field) => {
    expect(await answerOf(product.admin.put(`${RATES}/${currency}`, { ...rateTerms('0.9'), ...terms }))).toBe(
      `400 ${field}`,
    );
  });
});
