import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, eventually, Product, TEST_SETTINGS, times } from '../../harness';
import { answerOf, backOffice, bodyOf, pairOf } from '../../harness/back-office';
import { type Answer, MockServer } from '../../harness/mock.server';

const list = new MockServer();
let sandbox: Sandbox;
let product: Product;
let sender: Customer;
let receiver: Customer;
const office = backOffice(() => product);

/** It heeds no signal and checks no answer, so that only the product stands between the service and the money. */
const configOf = (url: string) => `
  const { defineConfig, definePlugin, defineRuleKind, ruleFields } = require(${JSON.stringify(resolve('dist/apps/monolith/src/index.js'))});
  const asks = async ({ customer, other }) => (await (await fetch('${url}', { method: 'POST', body: JSON.stringify([customer.name, other.name, other.account]) })).json()).isListed;
  const words = { title: 'Screening', about: 'Asks a list.', sentence: () => 'of someone listed' };
  module.exports = defineConfig({ plugins: [definePlugin({ name: 'screening', ruleKinds: [
    defineRuleKind({ name: 'Listed', ...words, fields: { currency: ruleFields.currency, maxCount: ruleFields.text('Named like another field') },
      condition: () => ({ asks }) }),
    defineRuleKind({ name: 'Careless', ...words, fields: {}, condition: () => ({ fires: async () => false }) }),
  ] })] });`;

beforeAll(async () => {
  await list.start();
  sandbox = await Sandbox.create(TOPOLOGIES['fraud-out']);
  writeFileSync(join(sandbox.dir, 'wallet.config.js'), configOf(list.url));
  await sandbox.runAll(TEST_SETTINGS);
  product = await new Product(sandbox.addresses).signInStaff();
});
beforeEach(async () => {
  [sender, receiver] = await pairOf(product);
});
afterAll(() => Promise.all([sandbox?.stop(), list.stop()]));

const screen = (more = {}) => office.rule({ kind: 'Listed', currency: 'USD', maxCount: 'many', ...more });
const completes = (transaction) =>
  eventually(async () => expect((await office.transaction(transaction)).status).toBe('Completed'), 60_000);

describe("a plugin's rule that asks an outside service", () => {
  it('sees both parties of each kind of payment', async () => {
    await receiver.patch('/customers/me', { firstName: 'Listed', lastName: 'Person' }).expect(200);
    await screen({ appliesTo: ['Transfer', 'Withdrawal', 'Deposit'] });
    list.answer = ({ body }) => ({ body: { isListed: body.includes('Listed') } });
    const account = { name: 'Listed Payee', iban: 'NL91ABNA0417164300' };

    expect([
      await answerOf(sender.pay(receiver, '1')),
      await answerOf(sender.withdraw('1', { destination: undefined, account })),
      await answerOf(product.deposit(sender, '1', { payerName: 'Listed Payer', payerAccount: '12-34' })),
      await answerOf(product.deposit(sender, '1')),
    ]).toEqual([...Array(3).fill('422 fraud_declined'), '201']);
    expect(list.received.map(({ body }) => JSON.parse(body))).toEqual([
      ['Test Customer', 'Listed Person', null],
      ['Test Customer', account.name, account.iban],
      ['Test Customer', 'Listed Payer', '12-34'],
      ['Test Customer', null, null],
    ]);
  });

  it('moves no money while that hangs, throws or answers nonsense, holds up no other payment, and goes on afterwards', async () => {
    const [eurSender, eurReceiver] = await pairOf(product, '100', 'EUR');
    await screen();
    const waiting = [];
    for (const answer of ['hang up', { body: { isListed: 'no' } }, { body: {} }] as Answer[]) {
      list.answer = () => answer;
      waiting.push(await bodyOf(sender.pay(receiver, '1'), 202));
    }

    list.answer = () => new Promise(() => undefined);
    const ended = [];
    const pay = async (from: Customer, to: Customer, currency: string) => {
      const { status, body } = await from.pay(to, '1', { currency });
      ended.push(`${currency} ${status}`);
      return body;
    };
    const [hanging] = await Promise.all([
      times(5, () => pay(sender, receiver, 'USD')),
      times(5, () => pay(eurSender, eurReceiver, 'EUR')),
    ]);
    // Had they shared the wait, the others would not all have come first.
    expect(ended).toEqual([...Array(5).fill('EUR 201'), ...Array(5).fill('USD 202')]);
    expect(await receiver.balance()).toBe('0.00');

    list.answer = () => ({ body: { isListed: false } });
    await Promise.all([...waiting, ...hanging].map(completes));
    expect(await receiver.balance()).toBe('8.00');
  });

  it('gives no verdict if it answers with a promise where it should decide at once', async () => {
    const rule = await office.rule({ kind: 'Careless' });
    const transfer = await bodyOf(sender.pay(receiver, '1'), 202);

    await office.changeRule(rule.id, { isActive: false }).expect(200);
    await completes(transfer);
  });
});
