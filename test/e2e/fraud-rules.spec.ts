import { randomUUID } from 'node:crypto';
import { type Customer, sharedProduct } from '../harness';
import { A_TIME, AN_ID, answerOf, backOffice, bodyOf, idsOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const DECLINED = '422 fraud_declined';
const DAY_MS = 86_400_000;

let sender: Customer;
let receiver: Customer;
beforeAll(async () => {
  [sender, receiver] = await pairOf(product, '10000');
});

const check = (more = {}) =>
  product.support.post('/frauds/checks', {
    customerNumber: sender.customerNumber,
    amount: '1',
    currency: 'USD',
    ...more,
  });
const verdict = async (more = {}) => (await bodyOf(check(more))).verdict;
const payFrom = (address) => answerOf(sender.pay(receiver, '1').set('X-Forwarded-For', address));

describe('a rule', () => {
  it('declines and is active unless it says otherwise, and stays listed when it is not', async () => {
    const { body, headers } = await office.tryRule({ kind: ' riskyhour ', startHour: 0, endHour: 23 });

    expect(body).toEqual({
      appliesTo: ['Transfer', 'Withdrawal'],
      id: AN_ID,
      version: 1,
      sentence: 'Transfers and withdrawals from 00:00 to 23:59 (UTC) are declined.',
      kind: 'RiskyHour',
      action: 'Decline',
      isActive: true,
      description: null,
      startHour: 0,
      endHour: 23,
      timeZone: 'UTC',
      createdAt: A_TIME,
    });
    await product.support.get(`~${headers.location}`).expect(200, body);
    expect(await answerOf(sender.pay(receiver, '1'))).toBe(DECLINED);
    await office.changeRule(body.id, { isActive: false }).expect(200);
    await sender.pay(receiver, '1').expect(201);
    const listed = async (query) =>
      idsOf(await product.support.all('/admin/fraud/rules', query)).includes(body.id);
    const queries = [{}, { isActive: false, kind: 'RiskyHour' }, { isActive: true }, { kind: 'Velocity' }];
    expect(await Promise.all(queries.map(listed))).toEqual([true, true, false, false]);
  });

  it('can be read as a sentence before it is added, with the fields that its kind lists', async () => {
    const { items } = await bodyOf(product.support.get('/admin/fraud/kinds'));
    expect(items.find(({ name }) => name === 'RiskyHour').fields).toEqual([
      { name: 'startHour', label: 'From', input: 'firstHour', isOptional: false },
      { name: 'endHour', label: 'Until', input: 'lastHour', isOptional: false },
      { name: 'timeZone', label: 'Time zone', input: 'timeZone', isOptional: true },
    ]);
    expect(items.find(({ name }) => name === 'RiskyHour').schema).toMatchObject({
      required: ['startHour', 'endHour'],
      properties: { startHour: { type: 'integer', maximum: 23 } },
    });
    const before = await product.support.all('/admin/fraud/rules');
    const preview = (fields) =>
      product.officer.post('/admin/fraud/rules/previews', { kind: 'RiskyHour', ...fields });

    await preview({ startHour: 1, endHour: 2, appliesTo: ['Withdrawal'] }).expect(200, {
      sentence: 'Withdrawals from 01:00 to 02:59 (UTC) are declined.',
    });

    expect(await answerOf(preview({ startHour: 1 }))).toBe('400 endHour');
    expect(await product.support.all('/admin/fraud/rules')).toEqual(before);
  });

  it('changes only in the fields that are sent, and is checked as a whole', async () => {
    const fields = { windowSeconds: 60, maxCount: 5, maxAmount: 10.5, currency: 'try' };
    const rule = await office.rule({ kind: 'Velocity', action: 'review', description: 'Bursts', ...fields });
    expect(rule).toMatchObject({ action: 'Review', maxAmount: '10.50', currency: 'TRY' });

    const sentence = rule.sentence.replace('5 payments or ', '');
    await office
      .changeRule(rule.id, { maxCount: null })
      .expect(200, { ...rule, sentence, maxCount: null, version: 2 });

    expect(await answerOf(office.changeRule(rule.id, { maxAmount: null }))).toBe('400 maxCount');
    expect(await answerOf(office.changeRule(rule.id, { currency: 'JPY' }))).toBe('400 maxAmount');
    expect(await answerOf(office.changeRule(rule.id, { kind: 'KycLevel' }))).toBe('400 kind');
    expect(await answerOf(office.changeRule(randomUUID(), {}))).toBe('404 not_found');
    await office
      .changeRule(rule.id, { description: null })
      .expect(200, { ...rule, sentence, maxCount: null, description: null, version: 3 });
  });

  it.each([
    ['kind', { kind: 'Hunch' }],
    ['action', { kind: 'BlockedIp', ipAddress: '192.0.2.1', action: 'Approve' }],
    ['ipAddress', { kind: 'BlockedIp' }],
    ['ipAddress', { kind: 'BlockedIp', ipAddress: '192.0.2.0/33' }],
    ['startHour', { kind: 'BlockedIp', ipAddress: '192.0.2.1', startHour: 1 }],
    ['endHour', { kind: 'RiskyHour', startHour: 1, endHour: 24 }],
    ['timeZone', { kind: 'RiskyHour', startHour: 1, endHour: 2, timeZone: 'Mars/Olympus' }],
    ['maxAmount', { kind: 'AccountAge', minAccountAgeDays: 1, maxAmount: '0.001', currency: 'USD' }],
    ['maxAmount', { kind: 'KycLevel', requiredKycStatus: 'Enterprise', maxAmount: null, currency: 'USD' }],
    ['maxCount', { kind: 'Velocity', windowSeconds: 1, currency: 'USD' }],
  ])('is refused for its %s: %j', async (name, fields) => {
    expect(await answerOf(office.tryRule(fields))).toBe(`400 ${name}`);
  });

  it('that declines beats one that reviews, whichever is older', async () => {
    const always = { kind: 'RiskyHour', startHour: 0, endHour: 23 };
    await check().expect(200, { verdict: 'Approve', ruleId: null });
    const review = await office.rule({ ...always, action: 'Review' });
    await check().expect(200, { verdict: 'Review', ruleId: review.id });

    const decline = await office.rule(always);
    await office.rule({ ...always, action: 'Review' });

    await check().expect(200, { verdict: 'Decline', ruleId: decline.id });
    expect(await answerOf(check({ customerNumber: '00000000' }))).toBe('404 not_found');
  });

  it('judges transfers only, and a declined one moves nothing', async () => {
    const balance = await sender.balance();
    await office.rule({ kind: 'RiskyHour', startHour: 0, endHour: 23 });

    expect(await answerOf(sender.pay(receiver, '1'))).toBe(DECLINED);
    await product.deposit(sender, '1').expect(201);
    await office.withdraw(sender, '1').expect(201);

    expect(await sender.wallet()).toMatchObject({ balance, availableBalance: balance });
  });
});

describe('BlockedIp', () => {
  it.each([
    [
      '203.0.113.7',
      ['203.0.113.7', '::ffff:203.0.113.7', '::FFFF:cb00:7107'],
      ['203.0.113.6', '203.0.113.8'],
    ],
    ['::ffff:203.0.113.7', ['203.0.113.7'], ['203.0.113.8']],
    ['203.0.113.16/28', ['203.0.113.16', '::ffff:203.0.113.31'], ['203.0.113.15', '203.0.113.32']],
    ['2001:DB8:0:0::1', ['2001:db8::1', '2001:0db8:0:0:0:0:0:0001'], ['2001:db8::2']],
    ['2001:db8:1::/48', ['2001:db8:1::', '2001:db8:1:ffff::9'], ['2001:db8:2::', '203.0.113.7']],
  ])('%s stops %j at the gateway, and not %j', async (ipAddress, stopped, passed) => {
    await office.rule({ kind: 'BlockedIp', ipAddress });

    expect(await Promise.all(stopped.map(payFrom))).toEqual(stopped.map(() => DECLINED));
    expect(await Promise.all(passed.map(payFrom))).toEqual(passed.map(() => '201'));
    for (const address of stopped) expect(await verdict({ ipAddress: address })).toBe('Decline');
    expect(await verdict()).toBe('Approve');
  });

  it('ends when it expires', async () => {
    const ipAddress = '203.0.113.7';
    const rule = await office.rule({ kind: 'BlockedIp', ipAddress, expiresAt: '2020-01-01T03:00+03:00' });

    expect(await verdict({ ipAddress, at: '2019-12-31T23:59:59.999Z' })).toBe('Decline');
    expect(await verdict({ ipAddress, at: '2020-01-01T00:00:00Z' })).toBe('Approve');
    expect(await payFrom(ipAddress)).toBe('201');
    await office.changeRule(rule.id, { expiresAt: null }).expect(200);
    expect(await payFrom(ipAddress)).toBe(DECLINED);
  });
});

describe('RiskyHour', () => {
  it.each([
    ['both ends included', 9, 17, 'UTC', '2026-01-15T09:00Z', '2026-01-15T18:00Z'],
    ['over midnight', 22, 6, 'UTC', '2026-01-15T22:00Z', '2026-01-16T07:00Z'],
    ['one hour, at half past', 0, 0, 'Asia/Kolkata', '2026-01-15T18:30Z', '2026-01-15T19:30Z'],
    ['on the short night of spring', 22, 6, 'Europe/Berlin', '2026-03-28T21:00Z', '2026-03-29T05:00Z'],
    ['on the long night of autumn', 22, 6, 'Europe/Berlin', '2026-10-24T20:00Z', '2026-10-25T06:00Z'],
    ['in an hour that comes twice', 1, 1, 'america/new_york', '2026-11-01T05:00Z', '2026-11-01T07:00Z'],
  ])('fires from its first moment to its last: %s', async (_, startHour, endHour, timeZone, first, after) => {
    await office.rule({ kind: 'RiskyHour', startHour, endHour, timeZone });
    const moments = [Date.parse(first) - 1, Date.parse(first), Date.parse(after) - 1, Date.parse(after)];

    const verdicts = await Promise.all(moments.map((ms) => verdict({ at: new Date(ms).toISOString() })));

    expect(verdicts).toEqual(['Approve', 'Decline', 'Decline', 'Approve']);
  });
});

describe('AccountAge', () => {
  it('caps an account in one currency, until the moment it is old enough', async () => {
    await office.rule({ kind: 'AccountAge', minAccountAgeDays: 7, maxAmount: '50', currency: 'USD' });
    const oldAtMs = Date.parse((await bodyOf(sender.get('/customers/me'))).createdAt) + 7 * DAY_MS;

    await sender.pay(receiver, '50.00').expect(201);
    expect(await answerOf(sender.pay(receiver, '50.01'))).toBe(DECLINED);
    expect(await verdict({ amount: '50.01', currency: 'EUR' })).toBe('Approve');
    expect(await verdict({ amount: '50.01', at: new Date(oldAtMs - 1).toISOString() })).toBe('Decline');
    expect(await verdict({ amount: '50.01', at: new Date(oldAtMs).toISOString() })).toBe('Approve');
  });
});

describe('KycLevel', () => {
  it("caps a sender below the required status, whatever the receiver's", async () => {
    await office.rule({
      kind: 'KycLevel',
      requiredKycStatus: 'IdentityVerified',
      maxAmount: '50',
      currency: 'USD',
    });
    const payAs = async (kycStatus, amount) => {
      await product.officer.put(`/customers/${sender.id}/kyc`, { kycStatus }).expect(200);
      return answerOf(sender.pay(receiver, amount));
    };

    expect(await payAs('EmailVerified', '50.00')).toBe('201');
    expect(await payAs('EmailVerified', '50.01')).toBe(DECLINED);
    expect(await payAs('IdentityVerified', '50.01')).toBe('201');
    expect(await payAs('Enterprise', '50.01')).toBe('201');
    expect(await payAs('Unverified', '50.01')).toBe(DECLINED);
  });
});
