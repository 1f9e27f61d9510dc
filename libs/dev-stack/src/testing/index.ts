import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../host/package.paths';
import { type Access, type Order, PASSWORD } from './product.protocol';
import { type TestAnswer, type TestClient, testClient, tokenSource } from './test.client';

export type { TestAnswer, TestClient };

// Always the compiled file. In a process of its own, neither the product nor a plugin meets a test runner's loader.
const ENTRY = join(packageRoot, 'dist/libs/dev-stack/src/testing/product.main.js');

export interface ProductOptions {
  /** The folder of `wallet.config.js`. By default, the working folder. */
  dir?: string;
  /** Runs each module in a process of its own. */
  split?: boolean;
  /** The product's environment. It sees neither the test's nor a `.env`, which might name a real database. */
  settings?: Record<string, string>;
}

export interface CustomerOptions {
  firstName?: string;
  lastName?: string;
  /** Deposited in the currency that registration opens, such as `'100.00'`. */
  funds?: string;
}

export interface TestCustomer extends TestClient {
  id: string;
  customerNumber: string;
  email: string;
}

export interface TestProduct {
  /** The gateway. */
  url: string;
  anonymous: TestClient;
  support: TestClient;
  officer: TestClient;
  admin: TestClient;
  /** Registers a new one. */
  customer(options?: CustomerOptions): Promise<TestCustomer>;
  /** Such as `payments-client`, or a module's own. It reaches `/internal/...` at the private listeners. */
  service(clientId: string): TestClient;
  /** What the product's processes have printed so far. */
  log(): string;
  /** Ends every process, and removes the data. The end of the test's process does so too. */
  stop(): Promise<void>;
}

/** Runs the product with a project's plugins, on an empty embedded database and free ports. */
export async function startProduct(options: ProductOptions = {}): Promise<TestProduct> {
  const { dir, split = false, settings = {} } = options;
  const child = fork(ENTRY, {
    cwd: dir,
    env: { ...process.env, ...settings },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let complaint = '';
  child.stderr?.on('data', (text: Buffer) => (complaint += text.toString()));
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const access = await new Promise<Access>((resolve, reject) => {
    child.once('message', resolve).once('error', reject);
    child.once('close', () => reject(new Error(`The product did not start. ${complaint}`)));
    // If it has ended already, `close` tells why.
    child.send({ split, settings } satisfies Order, () => undefined);
  });
  return {
    ...callersOf(access),
    url: access.gatewayUrl,
    log: () => readFileSync(access.logFile, 'utf8'),
    async stop(): Promise<void> {
      child.kill();
      await exited;
    },
  };
}

function callersOf(access: Access): Omit<TestProduct, 'url' | 'log' | 'stop'> {
  const { gatewayUrl, tokenUrl, internalUrls, secrets } = access;
  const originOf = (path: string): string =>
    internalUrls[/^\/internal\/([\w-]+)/.exec(path)?.[1] ?? ''] ?? gatewayUrl;
  const signedIn = (form: Record<string, string>): TestClient =>
    testClient(originOf, tokenSource(tokenUrl, form));
  const person = (username: string): TestClient =>
    signedIn({ grant_type: 'password', client_id: 'wallet-client', username, password: PASSWORD });
  const anonymous = testClient(originOf);

  function service(clientId: string): TestClient {
    const secret = secrets[clientId];
    if (!secret) throw new Error(`There is no client ${clientId}, only ${Object.keys(secrets).join(', ')}.`);
    return signedIn({ grant_type: 'client_credentials', client_id: clientId, client_secret: secret });
  }
  const bank = service('payments-client');

  async function customer({ funds, ...names }: CustomerOptions = {}): Promise<TestCustomer> {
    const email = `${randomUUID()}@example.com`;
    const details = { firstName: 'Test', lastName: 'Customer', ...names, email, password: PASSWORD };
    const registration = await anonymous.post('/auth/register', details);
    if (registration.status !== 201) throw unexpected('Registering', registration);
    const { id, customerNumber } = registration.body as TestCustomer;
    const client = person(email);
    if (funds) {
      const [{ currency }] = ((await client.get('/wallets')).body as { items: [{ currency: string }] }).items;
      const payment = { customerNumber, amount: funds, currency, reference: randomUUID() };
      const deposit = await bank.post('/internal/transactions/deposits', payment);
      // A cap or a rule may have sent it to `Suspense`, which is completed too.
      const { status, suspenseReason } = deposit.body as { status?: string; suspenseReason?: string | null };
      if (status !== 'Completed' || suspenseReason) throw unexpected('The deposit', deposit);
    }
    return { ...client, id, customerNumber, email };
  }

  return {
    anonymous,
    support: person('support@example.com'),
    officer: person('officer@example.com'),
    admin: person('admin@example.com'),
    customer,
    service,
  };
}

function unexpected(what: string, { status, body }: TestAnswer): Error {
  return new Error(`${what} answered ${status}: ${JSON.stringify(body)}`);
}
