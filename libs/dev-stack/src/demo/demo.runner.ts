import { randomUUID } from 'node:crypto';
import { readAdminFile } from '../launch/admin.file';
import type { Call } from '../launch/api.client';
import { gatewayUrl, readDevSettings, readGiven } from '../launch/dev.settings';
import { fillBank } from './demo.bank';
import { DemoClient, say, type Transaction } from './demo.client';
import { fillRates } from './demo.exchange';
import { fillQueues } from './demo.queues';

/** Walks through the main job against a running product, and fails if any step answers otherwise than it should. */
export async function runDemo(url?: string): Promise<void> {
  const given = readGiven();
  const dev = readDevSettings(given);
  const baseUrl = (url ?? gatewayUrl(dev)).replace(/\/+$/, '');
  const demo = new DemoClient(baseUrl, dev.Dev__Password, url ? undefined : readAdminFile(dev.Dev__DataDir));
  // First, so that no login with the development password is made where the officer does not have it already.
  const officer = await demo.logIn('demo@example.com');
  const sender = await demo.register('sender');
  const receiver = await demo.register('receiver');
  const { currency } = await demo.walletOf(sender);

  const payment = { customerNumber: sender.customerNumber, amount: '100', currency };
  const deposit = await demo.deposit(officer, payment);
  say('Deposit', `the officer credits the sender ${deposit.amount} ${currency}: ${deposit.status}`);

  const transfer: Call = {
    token: sender.token,
    headers: { 'idempotency-key': randomUUID() },
    body: { receiverCustomerNumber: receiver.customerNumber, amount: '25', currency, description: 'Demo' },
  };
  const sent = await demo.expect<Transaction>(201, 'transactions', transfer);
  say('Transfer', `the sender pays the receiver ${sent.body.amount} ${currency}: ${sent.body.status}`);
  const balances = await demo.balances(sender, receiver);
  say('Balances', balances);

  const anonymous = await demo.expect(401, 'wallets', {});
  say('No token', `reading wallets: ${anonymous.status} ${anonymous.body.code ?? ''}`);
  const forbidden = await demo.expect(403, 'admin/transactions/deposits', {
    token: sender.token,
    body: payment,
  });
  say('Wrong role', `a customer makes a deposit: ${forbidden.status} ${forbidden.body.code ?? ''}`);

  const again = await demo.expect<Transaction>(201, 'transactions', transfer);
  const after = await demo.balances(sender, receiver);
  if (again.body.id !== sent.body.id || after !== balances)
    throw new Error('The repeated transfer moved money.');
  say(
    'Same key',
    `the same transaction again, Idempotent-Replayed: ${String(again.headers['idempotent-replayed'])}`,
  );
  say('Balances', after);

  console.log('\nLeft for a person:');
  const scene = { demo, officer, sender, receiver, currency };
  await fillQueues(scene, sent.body);
  await fillBank(scene, dev.Dev__DataDir);
  await fillRates(scene);

  const { Web__ConsoleOrigin = baseUrl, Web__AppOrigin = baseUrl } = url ? {} : given;
  console.log(`\nHave a look, with the password ${dev.Dev__Password}`);
  say('Console', `${new URL('/console', Web__ConsoleOrigin).href} as admin@example.com`);
  say('App', `${new URL('/app', Web__AppOrigin).href} as ${sender.email}`);
}
