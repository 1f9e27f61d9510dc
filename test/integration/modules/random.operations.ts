import { type Client, type Customer, eventually, type Product } from '../../harness';
import {
  answerOf,
  type backOffice,
  bodyOf,
  minorOf,
  NOBODY,
  payoutStep,
  REASON,
  REVIEWED_ADDRESS,
} from '../../harness/back-office';
import { askQuote, confirm, rateTerms, setRate } from '../../harness/exchange.desk';
import type { SeededRandom } from '../../harness/seeded.random';
import { ACCOUNTS, MoneyModel, type Movement, type Restriction } from './money.model';

const CURRENCIES = ['USD', 'JPY'];
/** In USD, for transfers and withdrawals alike. `feeOf` says the same. */
export const FEE = { fixed: '0.01', basisPoints: 1_000 };
const feeOf = (minor: number, currency: string) =>
  currency === 'USD' ? 1 + Math.floor((minor + 5) / 10) : 0;
const decimalOf = (minor: number, currency: string) =>
  currency === 'JPY' ? String(minor) : (minor / 100).toFixed(2);

/** Takes random steps on a product and on the model, and compares the two after each. */
export class RandomOperations {
  /** Such as `reverse 409 already_reversed`. */
  readonly log: string[] = [];
  private readonly model: MoneyModel;
  private readonly customers: Record<string, Customer> = {};
  private readonly officers: Record<string, Client> = {};
  private readonly opening: Record<string, Record<string, bigint>> = {};
  private readonly requests: { id?: string; to: string; currency: string; amount: number }[] = [];
  private adapter: Client;
  private wallets: Record<string, { id: string; balance: string; availableBalance: string; status: string }>;

  constructor(
    private readonly product: Product,
    private readonly office: ReturnType<typeof backOffice>,
    private readonly random: SeededRandom,
    limits: Record<string, number>,
  ) {
    this.model = new MoneyModel(limits);
  }

  async run(steps: number) {
    for (const name of ['a', 'b', 'c']) {
      this.customers[name] = await this.product.customer({ currency: name === 'c' ? 'USD' : 'JPY' });
      for (const currency of name === 'c' ? ['USD'] : CURRENCIES)
        this.model.balances.set(`${name} ${currency}`, 0);
    }
    for (const name of ['one', 'other']) this.officers[name] = await this.product.userWith(['wf-officer']);
    for (const currency of CURRENCIES) this.opening[currency] = await this.office.books(currency);
    this.adapter = await this.product.service('payments-client');
    await this.changeRate();
    this.wallets = await this.readWallets();
    while (this.log.length < steps) await this.step();
    await this.checkRemainders();
    return this.log;
  }

  /** A yen is worth about a cent, so that wallets can pay in both directions. */
  private changeRate() {
    const { model, random } = this;
    const yen = random.between(8_000, 12_000);
    model.rate = { yen: yen === model.rate?.yen ? yen + 1 : yen, margin: random.pick([0, 75, 1_000]) };
    return setRate(this.product, 'JPY', rateTerms((model.rate.yen / 100).toFixed(2), model.rate.margin));
  }

  private async step() {
    const { model } = this;
    const [name, operation] = this.random.pick(this.operations());
    const known = new Set(model.movements.filter(({ status }) => status === 'Completed'));
    const planned = operation();
    if (!planned?.[0]) return;
    const [expected, request, thing] = planned;
    const response = await request();
    this.log.push(`${name} ${expected}`);
    expect([this.log.length, name, await answerOf(response)]).toEqual([this.log.length, name, expected]);
    const made = thing ?? model.movements.find(({ id }) => !id);
    if (made) made.id = response.body.id ?? response.body.transactionId;
    await this.check(model.movements.find((each) => each.status === 'Completed' && !known.has(each)));
  }

  /** Each changes the model, and gives the answer that is due and the request. One that does not apply gives nothing. */
  private operations(): [
    string,
    () => [string, () => ReturnType<Client['post']>, { id?: string }?] | undefined,
  ][] {
    const { random, model, office, customers } = this;
    const [from, to] = random.shuffled(Object.keys(customers));
    const currency = random.pick(['USD', 'USD', 'USD', 'JPY']);
    const [force, by] = [random.between(1, 3) === 1, random.pick(['one', 'other'])];
    const amount = random.between(1, force ? 150 : 50);
    const [officer, text, key] = [this.officers[by], decimalOf(amount, currency), `${from} ${currency}`];
    const [terms, fee] = [{ currency, amount, by }, feeOf(amount, currency)];
    const recent = (fits: (each: Movement) => unknown) =>
      random.pick([...model.movements.filter(fits).slice(-4), undefined]);
    const pay =
      (path: string, { customerNumber }, more = {}) =>
      () =>
        officer.post(`/admin/transactions/${path}`, {
          customerNumber,
          amount: text,
          currency,
          reference: crypto.randomUUID(),
          ...more,
        });
    const onWallet = (action: string) => () =>
      officer.post(`/admin/wallets/${this.wallets[key].id}/${action}`, REASON);
    const status = model.statusOf(from, currency);
    const isOpen = status === 'Active' || status === 'Frozen';

    const transfer = (isSuspicious: boolean) => () => [
      model.start({ type: 'Transfer', from, to, currency, amount, fee, isSuspicious }),
      () =>
        customers[from]
          .pay(customers[to], text, { currency })
          .set('X-Forwarded-For', isSuspicious ? REVIEWED_ADDRESS : '192.0.2.1'),
    ];
    const deposit = (reference = crypto.randomUUID()) => [
      model.start({ type: 'Deposit', from: 'Settlement', to, ...terms, reference }),
      pay('deposits', customers[to], { reference }),
    ];
    const park = (party: string) => () => [
      model.start({ type: 'Deposit', from: 'Settlement', to: party, ...terms, orSuspense: true }),
      pay('deposits', customers[party] ?? NOBODY, { onRefusal: 'Suspense' }),
    ];
    // Often under the reference of an officer's deposit that has failed.
    const report = () => {
      const failed = model.movements.findLast((each) => each.reference && each.status === 'Failed');
      const reference = failed?.reference ?? crypto.randomUUID();
      delete failed?.reference;
      const payment = { customerNumber: customers[to].customerNumber, amount: text, currency, reference };
      return [
        model.start({ type: 'Deposit', from: 'Settlement', to, currency, amount, orSuspense: true }),
        () => this.adapter.post('/internal/transactions/deposits', payment),
      ];
    };
    const refundFee = () => {
      const original = recent((each) => each.fee > 0 && each.left === 0);
      return (
        original && [
          model.reverse(original, undefined, by, false, true),
          () => office.reverse(original as never, { refundFee: true }, officer),
        ]
      );
    };
    const reverseAll = () => {
      const original = recent((each) => each.fee > 0 && each.left > 0);
      return (
        original && [
          model.reverse(original, undefined, by, false, false),
          () => office.reverse(original as never, {}, officer),
        ]
      );
    };
    const adjust = (sign: string) => () => [
      model.start({
        type: 'Adjustment',
        ...(sign ? { from, to: 'Adjustments' } : { from: 'Adjustments', to: from }),
        ...terms,
        force,
      }),
      () => office.adjust(customers[from], sign + text, { currency, force }, officer),
    ];
    const reverse = (fits: (each: Movement) => unknown) => () => {
      const original = recent(fits);
      const asked = random.pick([undefined, Math.ceil(amount / 3), Math.ceil(amount / 3)]);
      const more = original && {
        force,
        refundFee: amount % 2 === 0,
        amount: asked && decimalOf(asked, original.currency),
      };
      return (
        original && [
          model.reverse(original, asked, by, force, more.refundFee),
          () => office.reverse(original as never, more, officer),
        ]
      );
    };
    const assign = () => {
      const parked = recent((each) => each.parked !== undefined);
      const send = () =>
        officer.post(`/admin/transactions/${parked.id}/assign`, {
          ...REASON,
          customerNumber: customers[to].customerNumber,
          force,
        });
      return parked && [model.assign(parked, to, by, force), send];
    };
    const decide = (decision: 'approve' | 'reject' | 'cancel') => () => {
      const open = recent((each) => each.status === 'InReview');
      const isOwn = decision === 'cancel' && open?.by === undefined && !open?.back;
      const send = () =>
        isOwn
          ? customers[open.from].post(`/transactions/${open.id}/cancel`)
          : office.act(decision, open as never, officer);
      return open && [model.decide(open, decision, by), send];
    };
    const restrict = (restriction: Restriction, answer: string, send) => () => {
      if (restriction.currency && !isOpen) return undefined;
      model.restrictions.add(restriction);
      return [answer, send, restriction];
    };
    const lift = () => {
      const restriction = [...model.restrictions].find(({ isFreeze }) => !isFreeze);
      return (
        model.restrictions.delete(restriction) && ['200', () => office.lift(restriction as never, officer)]
      );
    };
    const unfreeze = () => {
      if (!isOpen) return undefined;
      for (const each of model.restrictions)
        if (each.isFreeze && `${each.customer} ${each.currency}` === key) model.restrictions.delete(each);
      return ['200', onWallet('unfreeze')];
    };
    const close = () => {
      if (!isOpen) return undefined;
      const isEmpty = model.isEmpty(from, currency);
      if (isEmpty) model.closed.add(key);
      return [isEmpty ? '200' : '409 balance_not_zero', onWallet('close')];
    };
    // A wallet is seldom empty by chance.
    const empty = () => {
      const minor = model.balances.get(key);
      const sides = minor > 0 ? { from, to: 'Adjustments' } : { from: 'Adjustments', to: from };
      if (status !== 'Active' || minor === 0) return undefined;
      return [
        model.start({ type: 'Adjustment', ...sides, currency, amount: Math.abs(minor), by }),
        () => office.adjust(customers[from], decimalOf(-minor, currency), { currency }, officer),
      ];
    };
    const closeAndReopen = () => {
      const currencies = model.currenciesOf(from);
      if (!currencies.every((each) => model.isEmpty(from, each) && model.statusOf(from, each) === 'Active'))
        return undefined;
      const act = (action: string) =>
        this.product.admin.post(`/admin/customers/${customers[from].id}/${action}`, REASON);
      if (this.requests.some((each) => each.to === from)) return undefined;
      const send = async () => {
        await act('close').expect(200);
        const answer = await act('reopen');
        // A token of the second in which its login was ended is refused.
        customers[from] = await eventually(async () => {
          const again = await this.product.signIn(customers[from]);
          await again.get('/wallets').expect(200);
          return again;
        });
        return answer;
      };
      return ['200', send];
    };
    const open = () =>
      status === 'Missing' &&
      model.balances.set(key, 0) && ['201', () => customers[from].post('/wallets', { currency })];

    const payOut = (isSuspicious: boolean) => () => [
      model.start({
        type: 'Withdrawal',
        from,
        to: 'Settlement',
        currency,
        amount,
        fee,
        isSuspicious,
        isPayout: true,
      }),
      () =>
        customers[from]
          .withdraw(text, { currency })
          .set('X-Forwarded-For', isSuspicious ? REVIEWED_ADDRESS : '192.0.2.1'),
    ];
    const carryOn = (step: 'claim' | 'settle' | 'fail') => () => {
      const payout = recent((each) => each.status === 'Processing');
      const [name, caller] = force ? [by, officer] : ['adapter', this.adapter];
      return payout && [model.payOut(payout, step, name), () => payoutStep(caller, step, payout as never)];
    };
    const reverseForBank = () => {
      const original = recent(
        (each) => each.status === 'Completed' && ['Deposit', 'Withdrawal'].includes(each.type),
      );
      const send = () =>
        payoutStep(this.adapter, 'reverse', original as never, {
          amount: decimalOf(amount, original.currency),
        });
      return original && [model.reverseForBank(original, amount), send];
    };
    const ask = () => {
      const request = { to: from, currency, amount };
      const send = () => customers[from].post('/payment-requests', { amount: text, currency });
      return status === 'Active' && this.requests.push(request) && ['201', send, request];
    };
    const payRequest = () => {
      const request = this.requests.findLast((each) => each.to !== from);
      if (!request) return undefined;
      const isTaken = model.movements.some((each) => each.request === request && each.status !== 'Failed');
      const transfer = {
        ...request,
        id: undefined,
        type: 'Transfer',
        from,
        fee: feeOf(request.amount, request.currency),
        request,
      };
      return [
        isTaken ? '409 request_not_open' : model.start(transfer),
        () => customers[from].post(`/payment-requests/${request.id}/pay`),
      ];
    };

    const toCurrency = CURRENCIES.find((each) => each !== currency);
    const side = random.pick(['amount', 'toAmount'] as const);
    const quote = () =>
      askQuote(customers[from], {
        currency,
        toCurrency,
        [side]: decimalOf(amount, side === 'amount' ? currency : toCurrency),
      });
    const exchange = (isSuspicious: boolean) => () => {
      const [paid, got] = model.priceOf(currency, amount, side);
      if (got === 0) return undefined;
      const back = { currency: toCurrency, amount: got };
      const send = async () => {
        const quoted = await bodyOf(quote());
        expect([quoted.amount, quoted.toAmount]).toEqual([
          decimalOf(paid, currency),
          decimalOf(got, toCurrency),
        ]);
        return confirm(customers[from], quoted).set(
          'X-Forwarded-For',
          isSuspicious ? REVIEWED_ADDRESS : '192.0.2.1',
        );
      };
      return [model.exchange({ from, currency, amount: paid, back, isSuspicious }), send];
    };
    const overtake = () => {
      const send = async () => {
        const quoted = await bodyOf(quote());
        await this.changeRate();
        return confirm(customers[from], quoted);
      };
      return model.priceOf(currency, amount, side)[1] > 0 && ['422 quote_expired', send];
    };
    const reverseExchange = () => {
      const original = recent((each) => each.type === 'Exchange' && each.status === 'Completed');
      return (
        original && [
          model.reverse(original, undefined, by, force, false),
          () => office.reverse(original as never, { force }, officer),
        ]
      );
    };

    const weighted = [
      [6, 'exchange', exchange(false)],
      [2, 'exchange', exchange(true)],
      [2, 'new rate', overtake],
      [5, 'undo exchange', reverseExchange],
      [3, 'pay out', payOut(false)],
      [1, 'pay out', payOut(true)],
      [4, 'claim', carryOn('claim')],
      [3, 'settle', carryOn('settle')],
      [2, 'fail', carryOn('fail')],
      [2, 'bank', reverseForBank],
      [1, 'ask', ask],
      [5, 'pay request', payRequest],
      [4, 'transfer', transfer(false)],
      [2, 'transfer', transfer(true)],
      [9, 'deposit', deposit],
      [1, 'deposit', park(to)],
      [2, 'deposit', park('nobody')],
      [
        1,
        'withdraw',
        () => [
          model.start({ type: 'Withdrawal', from, to: 'Settlement', ...terms }),
          pay('withdrawals', customers[from]),
        ],
      ],
      [1, 'adjust', adjust('')],
      [2, 'adjust', adjust('-')],
      [4, 'reverse', reverse((each) => each.status === 'Completed')],
      [4, 'reverse', reverse((each) => each.parked !== undefined || each.deposit)],
      [4, 'assign', assign],
      [12, 'approve', decide('approve')],
      [1, 'reject', decide('reject')],
      [2, 'cancel', decide('cancel')],
      [
        1,
        'restrict',
        restrict({ customer: from }, '201', () => office.restrict({ customerId: customers[from].id })),
      ],
      [
        1,
        'restrict',
        restrict({ customer: from, currency }, '201', () =>
          office.restrict({ walletId: this.wallets[key].id }),
        ),
      ],
      [1, 'freeze', restrict({ customer: from, currency, isFreeze: true }, '200', onWallet('freeze'))],
      [6, 'lift', lift],
      [5, 'unfreeze', () => status === 'Frozen' && unfreeze()],
      [2, 'report', report],
      [1, 'reverse', reverseAll],
      [6, 'refund fee', refundFee],
      [2, 'adjust', empty],
      [8, 'reopen customer', closeAndReopen],
      [1, 'close', close],
      [12, 'close', () => model.isEmpty(from, currency) && close()],
      [30, 'reopen', () => model.closed.delete(key) && ['200', onWallet('reopen')]],
      [2, 'open', open],
    ] as const;
    return weighted.flatMap(([weight, ...operation]) => Array(weight).fill(operation));
  }

  /** `posted` is the movement that this step has completed, if any. */
  private async check(posted?: Movement) {
    const { model, log } = this;
    const [before, wallets] = [this.wallets, await this.readWallets()];
    this.wallets = wallets;
    for (const [key, { balance, availableBalance, status }] of Object.entries(wallets)) {
      const [party, currency] = key.split(' ');
      const [minor, was] = [balance, before[key]?.balance ?? '0'].map((each) => Number(minorOf(each)));
      const held = minor - Number(minorOf(availableBalance));
      const due = [model.balances.get(key), model.heldOf(party, currency), model.statusOf(party, currency)];
      expect([log.length, key, minor, held, status]).toEqual([log.length, key, ...due]);
      const needsForce = (minor < was && minor < 0) || (minor !== was && status !== 'Active');
      if (needsForce) expect([log.length, key, posted?.force]).toEqual([log.length, key, true]);
      if (needsForce) log[log.length - 1] += minor < 0 ? ', into debt' : ', past a restriction';
    }
    if (posted?.back) log[log.length - 1] += `, ${posted.type} of ${posted.currency}`;
    const { items } = await bodyOf(this.product.support.get('/admin/wallets/accounts'));
    for (const currency of CURRENCIES) {
      const lines = items.filter((each) => each.currency === currency);
      const books = Object.fromEntries(lines.map(({ name, balance }) => [name, minorOf(balance)]));
      const sum = Object.values(books).reduce((total, each) => total + each);
      const moved = ACCOUNTS.map((name) => Number(books[name] - this.opening[currency][name]));
      const due = ACCOUNTS.map((name) => model.balances.get(`${name} ${currency}`) ?? 0);
      expect([log.length, currency, sum, moved]).toEqual([log.length, currency, 0n, due]);
    }
  }

  /** With all reviews ended, the product's own totals are the model's counters, and within each amount. */
  private async checkRemainders() {
    for (const each of this.model.movements) {
      if (this.model.decide(each, 'reject', '')) await this.office.act('reject', each as never).expect(200);
    }
    await this.check();
    const stored = new Map(
      (await bodyOf(this.product.support.get('/admin/transactions?limit=200'))).items.map((each) => [
        each.id,
        each,
      ]),
    );
    for (const { id, status, amount, left, parked } of this.model.movements) {
      const found = stored.get(id) ?? (await this.office.transaction({ id }));
      const [reversed, inSuspense] = [found.reversedAmount, found.suspenseAmount].map((each) =>
        Number(minorOf(each)),
      );
      expect([found.status, inSuspense, reversed + Math.abs(inSuspense) <= amount]).toEqual([
        status,
        parked ?? 0,
        true,
      ]);
      if (left !== undefined) expect(reversed).toBe(amount - left);
    }
  }

  /** These customers' wallets are the newest. */
  private async readWallets() {
    const { items } = await bodyOf(this.product.support.get('/admin/wallets?limit=6'));
    const named = Object.entries(this.customers).flatMap(([name, { id }]) =>
      items
        .filter(({ customerId }) => customerId === id)
        .map((wallet) => [`${name} ${wallet.currency}`, wallet]),
    );
    return Object.fromEntries(named);
  }
}
