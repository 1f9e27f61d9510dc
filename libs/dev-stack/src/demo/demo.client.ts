import { randomBytes, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@app/security';
import type { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { type Answer, ApiClient, type Call, expectStatus } from '../launch/api.client';

export interface Customer {
  label: string;
  email: string;
  customerNumber: string;
  token: string;
}

export interface Transaction {
  id: string;
  status: string;
  amount: string;
}

interface Wallet {
  balance: string;
  currency: string;
}

export const FOR_THE_DEMO = { reason: 'For the demo' };

export function say(step: string, text: string): void {
  console.log(`${step.padEnd(12)}${text}`);
}

export class DemoClient {
  private readonly api = new ApiClient();
  /** The admin's token, once it is needed. */
  private admin?: string;

  constructor(
    private readonly baseUrl: string,
    private readonly password: string,
    private readonly identity?: KeycloakAdmin,
  ) {}

  /** A demo that follows another may reach a minute's limit on passwords, and then waits its turn. */
  async expect<Body>(status: number | number[], path: string, call: Call): Promise<Answer<Body>> {
    const url = `${this.baseUrl}/api/v1/${path}`;
    let answer = await this.api.call<Body>(url, call);
    if (answer.status === 429) {
      const seconds = Number(answer.headers['retry-after']);
      say('Rate limit', `waiting ${seconds} s`);
      await sleep(seconds * 1000);
      answer = await this.api.call<Body>(url, call);
    }
    expectStatus(`/api/v1/${path}`, answer, ...[status].flat());
    return answer;
  }

  async register(label: string): Promise<Customer> {
    const email = `${label}-${randomBytes(4).toString('hex')}@example.com`;
    const body = { firstName: 'Demo', lastName: label, email, password: this.password };
    const { customerNumber } = (await this.expect<Customer>(201, 'auth/register', { body })).body;
    say('Register', `${email} is customer ${customerNumber}`);
    // Only a verified email gets notices. The demo can do without them.
    await this.identity?.verifyEmail(email).catch((error: unknown) => {
      say('Mail', `the email stays unverified, and gets no notices: ${messageOf(error)}`);
    });
    const token = await this.logIn(email);
    // Reading the record makes the customer module see the verified email at once.
    await this.expect(200, 'customers/me', { token });
    return { label, email, customerNumber, token };
  }

  async logIn(username: string): Promise<string> {
    return (
      await this.expect<{ access_token: string }>(200, 'auth/login', {
        body: { username, password: this.password },
      })
    ).body.access_token;
  }

  async asAdmin(): Promise<string> {
    return (this.admin ??= await this.logIn('admin@example.com'));
  }

  /** Records a deposit as the officer. If it is beyond their limit, the admin approves it. */
  async deposit(officer: string, body: object): Promise<Transaction> {
    const call = { token: officer, body: { ...body, reference: randomUUID() } };
    const { body: deposit } = await this.expect<Transaction>([201, 202], 'admin/transactions/deposits', call);
    if (deposit.status !== 'InReview') return deposit;
    const approval = { token: await this.asAdmin(), body: FOR_THE_DEMO };
    return (await this.expect<Transaction>(200, `admin/transactions/${deposit.id}/approve`, approval)).body;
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
