import { randomUUID } from 'node:crypto';
import type { Response } from 'supertest';
import type { Client, Customer } from './client';
import type { Product } from './product';

export const REASON = { reason: 'Confirmed by phone' };
export const AN_ID = expect.stringMatching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
export const A_TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);

/** Only transfers from this address are reviewed, so the rule touches no other. */
export const REVIEWED_ADDRESS = '198.51.100.200';

/** An answer in a word or two: `201`, `422 insufficient_funds`, or for bad input `400 amount`. */
export async function answerOf(request: PromiseLike<Response> | Response) {
  const { status, body } = await request;
  expect(body.errors?.filter(({ message }) => !message || message === 'Invalid input') ?? []).toEqual([]);
  const fields = body.errors && [...new Set(body.errors.map(({ field }) => field))].join(' ');
  return [status, fields ?? body.code].filter(Boolean).join(' ');
}

export async function bodyOf(request: PromiseLike<Response>, status = 200) {
  const answer = await request;
  if (answer.status !== status) throw new Error(`Expected ${status}, got ${answer.status}: ${answer.text}`);
  return answer.body;
}

/** No customer number starts with 0. */
export const NOBODY = { customerNumber: '00000000' };

export const minorOf = (amount: string) => BigInt(amount.replace('.', ''));

export const idsOf = (items: { id: string }[]) => items.map(({ id }) => id);

/** The balance, and what of it is not held. */
export async function fundsOf(customer: Customer) {
  const { balance, availableBalance } = await customer.wallet();
  return [balance, availableBalance];
}

/** What staff do in many tests. Call it at the top of a file: rules and fees end with each test. */
export function backOffice(productOf: () => Product) {
  const ruleIds: string[] = [];
  const feePaths = new Set<string>();
  const officer = () => productOf().officer;

  afterEach(async () => {
    for (const id of ruleIds.splice(0)) await office.changeRule(id, { isActive: false }).expect(200);
    for (const path of feePaths) await productOf().admin.send('delete', path).expect(204);
    feePaths.clear();
  });

  const office = {
    async tryRule(fields: object, by: Client = officer()) {
      const answer = await by.post('/admin/fraud/rules', fields);
      if (answer.status === 201) ruleIds.push(answer.body.id);
      return answer;
    },

    rule: (fields: object) => bodyOf(office.tryRule(fields), 201),

    changeRule: (id: string, change: object) => officer().patch(`/admin/fraud/rules/${id}`, change),

    /** A transfer whose money is held. */
    async inReview(sender: Customer, receiver: Customer, amount: string) {
      await office.rule({ kind: 'BlockedIp', action: 'Review', ipAddress: REVIEWED_ADDRESS });
      const transfer = await bodyOf(
        sender.pay(receiver, amount).set('X-Forwarded-For', REVIEWED_ADDRESS),
        202,
      );
      expect(transfer.status).toBe('InReview');
      return transfer;
    },

    act: (
      action: 'approve' | 'reject' | 'reverse' | 'cancel',
      { id }: { id: string },
      by: Client = officer(),
    ) => by.post(`/admin/transactions/${id}/${action}`, REASON),

    setFee(type: string, prices: object, currency = 'USD') {
      const path = `/admin/transactions/fees/${type}/${currency}`;
      feePaths.add(path);
      return productOf().admin.put(path, { fixed: '0', basisPoints: 0, ...prices });
    },

    /** With a new key. */
    reverse: ({ id }: { id: string }, more: object = {}, by: Client = officer()) =>
      by
        .post(`/admin/transactions/${id}/reverse`, { ...REASON, ...more })
        .set('Idempotency-Key', randomUUID()),

    assign: (
      { id }: { id: string },
      { customerNumber }: { customerNumber: string },
      by: Client = officer(),
    ) => by.post(`/admin/transactions/${id}/assign`, { ...REASON, customerNumber }),

    /** A negative amount is a debit. */
    adjust: (
      { customerNumber }: { customerNumber: string },
      amount: string,
      more: object = {},
      by: Client = officer(),
    ) =>
      by.post('/admin/transactions/adjustments', {
        ...REASON,
        customerNumber,
        direction: amount.startsWith('-') ? 'Debit' : 'Credit',
        amount: amount.replace('-', ''),
        currency: 'USD',
        reference: randomUUID(),
        ...more,
      }),

    restrict: (fields: object, by: Client = officer()) =>
      by.post('/admin/wallets/restrictions', { ...REASON, ...fields }),

    lift: ({ id }: { id: string }, by: Client = officer()) =>
      by.post(`/admin/wallets/restrictions/${id}/lift`, REASON),

    /** The trial balance of a currency, in minor units by account. */
    async books(currency = 'USD', query: object = {}): Promise<Record<string, bigint>> {
      const { items } = await bodyOf(productOf().support.get('/admin/wallets/accounts').query(query));
      const inCurrency = items.filter((item) => item.currency === currency);
      return Object.fromEntries(inCurrency.map(({ name, balance }) => [name, minorOf(balance)]));
    },

    /** What `work` does to the accounts that it changes, in minor units of USD. */
    async booked(work: () => PromiseLike<unknown>) {
      const before = await office.books();
      await work();
      const changes = Object.entries(await office.books()).map(([name, after]) => [
        name,
        Number(after - before[name]),
      ]);
      return Object.fromEntries(changes.filter(([, change]) => change !== 0));
    },

    async setWallet(
      action: 'freeze' | 'unfreeze' | 'close' | 'reopen',
      owner: Customer,
      by: Client = officer(),
    ) {
      return by.post(`/admin/wallets/${(await owner.wallet()).id}/${action}`, REASON);
    },

    withdraw: ({ customerNumber }: { customerNumber: string }, amount: string, more: object = {}) =>
      officer().post('/admin/transactions/withdrawals', {
        customerNumber,
        amount,
        currency: 'USD',
        reference: randomUUID(),
        ...more,
      }),

    transaction: ({ id }: { id: string }) => bodyOf(productOf().support.get(`/admin/transactions/${id}`)),

    /** Oldest first. */
    trail: async (area: string, subjectId: string) =>
      (await productOf().admin.all(`/admin/${area}/audit`, { subjectId })).reverse(),
  };
  return office;
}

export async function entriesOf(customer: Customer, currency = 'USD') {
  return customer.all(`/wallets/${(await customer.wallet(currency)).id}/entries`);
}

/** A customer with `funds`, and one with none. */
export function pairOf(product: Product, funds = '100', currency = 'USD') {
  return Promise.all([product.customer({ funds, currency }), product.customer({ currency })]);
}

/** A step of a payout, or a bank's reversal, by an adapter or by staff. */
export function payoutStep(
  by: Client,
  step: 'claim' | 'settle' | 'fail' | 'reverse',
  { id }: { id: string },
  more: object = {},
) {
  const isService = 'client_id' in JSON.parse(Buffer.from(by.token.split('.')[1], 'base64url').toString());
  const reference = randomUUID();
  const body = { claim: {}, settle: { reference }, fail: REASON, reverse: { ...REASON, reference } }[step];
  return by.post(`/${isService ? 'internal' : 'admin'}/transactions/${id}/${step}`, { ...body, ...more });
}
