import { randomBytes, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Answer, ApiClient, type Call, expectStatus } from './api.client';
import { gatewayUrl, readDevSettings, readGiven } from './dev.settings';

interface Customer {
  label: string;
  customerNumber: string;
  token: string;
}

interface Transaction {
  id: string;
  status: string;
  amount: string;
}

interface Wallet {
  balance: string;
  currency: string;
}

/** Walks through the main job against a running product, and fails if any step answers otherwise than it should. */
export async function runDemo(url?: string): Promise<void> {
  const dev = readDevSettings(readGiven());
  const demo = new Demo((url ?? gatewayUrl(dev)).replace(/\/+$/, ''));
  const sender = await demo.register('sender');
  const receiver = await demo.register('receiver');
  const officer = await demo.logIn('officer@example.com', dev.Dev__Password);
  const { currency } = await demo.walletOf(sender);

  const payment = { customerNumber: sender.customerNumber, amount: '100', currency, reference: randomUUID() };
  const deposit = await demo.expect<Transaction>(201, 'admin/transactions/deposits', {
    token: officer,
    body: payment,
  });
  say('Deposit', `the officer credits the sender ${deposit.body.amount} ${currency}: ${deposit.body.status}`);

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
}

function say(step: string, text: string): void {
  console.log(`${step.padEnd(12)}${text}`);
}

class Demo {
  private readonly api = new ApiClient();

  constructor(private readonly baseUrl: string) {}

  /** Two demos fit in a minute's limit on passwords. A third waits its turn. */
  async expect<Body>(status: number, path: string, call: Call): Promise<Answer<Body>> {
    const url = `${this.baseUrl}/api/v1/${path}`;
    let answer = await this.api.call<Body>(url, call);
    if (answer.status === 429) {
      const seconds = Number(answer.headers['retry-after']);
      say('Rate limit', `waiting ${seconds} s`);
      await sleep(seconds * 1000);
      answer = await this.api.call<Body>(url, call);
    }
    expectStatus(`/api/v1/${path}`, answer, status);
    return answer;
  }

  async register(label: string): Promise<Customer> {
    const email = `${label}-${randomBytes(4).toString('hex')}@example.com`;
    const password = randomUUID();
    const body = { firstName: 'Demo', lastName: label, email, password };
    const { customerNumber } = (await this.expect<Customer>(201, 'auth/register', { body })).body;
    say('Register', `${email} is customer ${customerNumber}`);
    return { label, customerNumber, token: await this.logIn(email, password) };
  }

  async logIn(username: string, password: string): Promise<string> {
    return (await this.expect<{ access_token: string }>(200, 'auth/login', { body: { username, password } }))
      .body.access_token;
  }

  async walletOf({ token }: Customer): Promise<Wallet> {
    return (await this.expect<{ items: [Wallet] }>(200, 'wallets', { token })).body.items[0];
  }

  async balances(...customers: Customer[]): Promise<string> {
    const lines = customers.map(async (customer) => {
      const { balance, currency } = await this.walletOf(customer);
      return `${customer.label} ${balance} ${currency}`;
    });
    return (await Promise.all(lines)).join(', ');
  }
}
