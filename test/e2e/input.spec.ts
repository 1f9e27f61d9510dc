import { randomUUID } from 'node:crypto';
import { type Customer, newPerson, sharedProduct } from '../harness';
import { answerOf, bodyOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();

let sender: Customer;
let receiver: Customer;
beforeAll(async () => {
  [sender, receiver] = await pairOf(product, '1000');
});

/** A body in which one field has JSON text that `JSON.stringify` might not write. */
const withRaw = (body, name, json) =>
  JSON.stringify({ ...body, [name]: '?raw' }).replace('"?raw"', () => json);
const transfer = () => ({ receiverCustomerNumber: receiver.customerNumber, amount: '1', currency: 'USD' });
const send = (text) =>
  sender.post('/transactions').set('Idempotency-Key', randomUUID()).type('json').send(text);

describe('an amount', () => {
  it.each(['"12.5"', '12.5', '"12.500"', '" 12.50 "', '1.25e1', '12.50000000000000000000'])(
    'of %s is 12.50',
    async (json) => {
      expect((await bodyOf(send(withRaw(transfer(), 'amount', json)), 201)).amount).toBe('12.50');
    },
  );

  it.each([
    ['0', 'more than zero'],
    ['"0.00"', 'more than zero'],
    ['-5', 'negative'],
    ['"12.501"', 'below the minor unit'],
    ['1e-7', 'below the minor unit'],
    ['0.30000000000000004', 'below the minor unit'],
    ['12.5000000000000000001', 'below the minor unit'],
    ['"12,50"', 'comma'],
    ['"1,000.00"', 'comma'],
    ['"1000000000000.01"', 'too large'],
    ['1e21', 'too large'],
    ['"ten"', 'decimal'],
    ['""', 'decimal'],
    ['null', 'decimal'],
  ])('of %s is refused with its cause: %s', async (json, cause) => {
    expect(await bodyOf(send(withRaw(transfer(), 'amount', json)), 400)).toMatchObject({
      code: 'validation_failed',
      errors: [{ field: 'amount', message: expect.stringContaining(cause) }],
    });
  });

  it('of 10^14 minor units is the most', async () => {
    expect(await answerOf(sender.pay(receiver, '1000000000000.00'))).toBe('422 insufficient_funds');
  });
});

describe('what people type', () => {
  it('is read with spaces, dashes, any letter case, a byte-order mark and CRLF', async () => {
    const number = receiver.customerNumber;
    const expected = { receiverCustomerNumber: number, currency: 'USD' };

    for (const customerNumber of [
      Number(number),
      ` ${number.replace(/..../, '$& ')} `,
      number.replace(/..(?!$)/g, '$&-'),
    ])
      expect(
        await bodyOf(sender.pay({ customerNumber } as Customer, '1', { currency: ' usd ' }), 201),
      ).toMatchObject(expected);
    await send(`\uFEFF${JSON.stringify(transfer(), null, 2).replaceAll('\n', '\r\n')}\r\n`).expect(201);
    for (const customerNumber of [number.slice(1), `${number}0`, 'abcdefgh'])
      expect(await answerOf(sender.pay({ customerNumber }, '1'))).toBe('400 receiverCustomerNumber');
  });

  it('may be a text of 500 characters, in a body of 64 KiB', async () => {
    const description = '🎁'.repeat(500);
    const padded = (bytes) => JSON.stringify(transfer()).padEnd(bytes);

    expect((await bodyOf(sender.pay(receiver, '1', { description }), 201)).description).toBe(description);
    await product.deposit(sender, '1', { reference: randomUUID() + description.slice(72) }).expect(201);
    expect(await answerOf(sender.pay(receiver, '1', { description: `${description}!` }))).toBe(
      '400 description',
    );
    await send(padded(65_536)).expect(201);
    await send(padded(65_537)).expect(413);
  });

  it('has every missing and unknown field named at once', async () => {
    expect(await answerOf(sender.post('/transactions', { amount: '1', colour: 'red' }))).toBe(
      '400 receiverCustomerNumber currency colour',
    );
    expect(await answerOf(send(withRaw(transfer(), 'amount', '1,"__proto__":{}')))).toBe('400 __proto__');
    for (const text of ['', '[]', 'null', '"text"', '{"amount":'])
      expect(await answerOf(send(text))).toBe('400 body');
  });
});

describe('input that nothing can store', () => {
  const unstorable = (value) => [
    JSON.stringify(`${value}\0`),
    JSON.stringify(`${value}\uD800`),
    `${'['.repeat(10_000)}${']'.repeat(10_000)}`,
    `${'{"a":'.repeat(5_000)}1${'}'.repeat(5_000)}`,
    '1e400',
    '-1e308',
    '9'.repeat(600),
  ];
  const money = { customerNumber: '00000000', amount: '1', currency: 'USD' };
  const rule = (kind, fields) => [
    'officer',
    'post',
    '/admin/fraud/rules',
    { kind, isActive: false, ...fields },
  ];
  const cap = { maxAmount: '1', currency: 'USD' };
  const id = randomUUID();

  it.each([
    ['anonymous', 'post', '/customers', newPerson({ phoneNumber: '2025550123' })],
    ['sender', 'post', '/wallets', { currency: 'EUR' }],
    [
      'sender',
      'post',
      '/transactions',
      { receiverCustomerNumber: '00000000', amount: 1, currency: 'USD', description: 'a' },
    ],
    ['officer', 'post', '/admin/transactions/deposits', { ...money, reference: 'a', description: 'a' }],
    ['officer', 'put', `/customers/${id}/kyc`, { kycStatus: 'Enterprise', ...REASON }],
    ['officer', 'post', `/admin/transactions/${id}/reverse`, REASON],
    ['officer', 'post', `/admin/wallets/${id}/freeze`, REASON],
    ['admin', 'post', `/admin/customers/${id}/close`, REASON],
    ['support', 'post', '/frauds/checks', { ...money, ipAddress: 'fe80::1%a', at: '2026-01-31' }],
    rule('BlockedIp', {
      ipAddress: 'fe80::1%a',
      expiresAt: '2026-01-31',
      action: 'Review',
      description: 'a',
    }),
    rule('RiskyHour', { startHour: 1, endHour: 2, timeZone: 'Europe/Berlin' }),
    rule('AccountAge', { minAccountAgeDays: 1, ...cap }),
    rule('KycLevel', { requiredKycStatus: 'Enterprise', ...cap }),
    rule('Velocity', { windowSeconds: 1, maxCount: 1, ...cap }),
  ])(
    'is a 400 that names its field: %s, %s %s (%#)',
    async (role: string, method: string, path: string, body: object) => {
      const call = (text) => (product[role] ?? sender).send(method, path).type('json').send(text);

      for (const [name, value] of Object.entries(body)) {
        const answers = await Promise.all(
          unstorable(value).map((json) => answerOf(call(withRaw(body, name, json)))),
        );
        expect(answers).toEqual(answers.map(() => `400 ${name}`));
      }
      expect([200, 201, 404, 422]).toContain((await call(JSON.stringify(body))).status);
    },
  );

  it.each([
    ['/admin/customers', ['email', 'customerNumber', 'status', 'kycStatus', 'from', 'to', 'limit']],
    ['/admin/wallets', ['customerId', 'currency', 'status']],
    [`/admin/wallets/${id}/entries`, ['format', 'from', 'to']],
    ['/admin/transactions', ['customerNumber', 'type', 'status', 'unknown']],
    ['/admin/fraud/rules', ['kind', 'isActive']],
    ['/admin/fraud/audit', ['subjectId', 'callerId']],
  ])('is a 400 in the query of %s (%#)', async (path, names) => {
    for (const name of names) {
      const queries = [`${name}=1%00`, `${name}=${'9'.repeat(600)}`, `${name}=1&${name}=2`];
      const answers = await Promise.all(
        queries.map((query) => answerOf(product.admin.get(`${path}?${query}`))),
      );
      expect(answers).toEqual(answers.map(() => `400 ${name}`));
    }
  });

  it('is a 400 in a path', async () => {
    const service = await product.service('fraud-client');

    for (const value of ['a%00', '%ED%A0%80', '9'.repeat(600)]) {
      for (const path of ['/customers', '/admin/wallets', '/admin/transactions', '/admin/fraud/rules'])
        await product.admin.get(`${path}/${value}`).expect(400);
      await service.get(`/internal/customers/by-identity/${value}`).expect(400);
    }
  });
});
