import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { type AppProcess, packageRoot, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import type { FlatSettings } from '@app/security';
import type { BenchContext } from './bench.context';
import { type Caller, type Load, type Mode, type Result, runWrk, wrk, writeCallers } from './load/wrk.load';

const REGISTRATIONS_AT_ONCE = 10;
const NEVER = { maxAmount: '1000000000', currency: 'USD' };

/** Each is judged for every transfer, and none fires. */
function oneRuleOfEachKind(): object[] {
  const farHour = (new Date().getUTCHours() + 12) % 24;
  return [
    { kind: 'BlockedIp', ipAddress: '203.0.113.0/24' },
    { kind: 'RiskyHour', startHour: farHour, endHour: farHour },
    { kind: 'AccountAge', minAccountAgeDays: 30, ...NEVER },
    { kind: 'KycLevel', requiredKycStatus: 'IdentityVerified', ...NEVER },
    { kind: 'Velocity', windowSeconds: 86_400, maxCount: 1_000_000_000, ...NEVER },
  ];
}

/** The product's default settings, logs included, with a limit that counts every request and refuses none. */
export function benchSettings({ issuer }: BenchContext): FlatSettings {
  const limit = '1000000000';
  return {
    Keycloak__BaseUrl: issuer.url,
    Keycloak__ClientSecret: 'unchecked',
    RateLimit__General: limit,
    RateLimit__Auth: limit,
    Transaction__RefusalsPerDay: limit,
    // One officer funds all customers.
    Transaction__SecondApprovalAbove: 'USD:1000000000000',
  };
}

/** A running product with funded customers and one active rule of each kind. */
export class FundedProduct {
  readonly customers: Caller[] = [];
  readonly officer: Caller;
  readonly customersFile: string;

  private constructor(
    readonly sandbox: Sandbox,
    readonly processes: AppProcess[],
    private readonly context: BenchContext,
  ) {
    this.officer = { token: context.issuer.tokenOf('officer@example.com', 'wf-officer') };
    this.customersFile = join(sandbox.dir, 'customers');
  }

  /** `build` may be another one, whose processes it then runs. */
  static async start(
    topology: 'monolith' | 'split',
    context: BenchContext,
    { build = { Sandbox, TOPOLOGIES }, hasEvents = false, hasBank = false, more = {} } = {},
  ): Promise<FundedProduct> {
    const sandbox = await build.Sandbox.create(build.TOPOLOGIES[topology]);
    const settings = {
      ...benchSettings(context),
      Events__Enabled: String(hasEvents),
      Banking__Enabled: String(hasBank),
      ...more,
    };
    context.teardown.add(() => sandbox.stop());
    const product = new FundedProduct(sandbox, await sandbox.runAll(settings), context);
    await product.populate();
    return product;
  }

  url(path: string): string {
    return `${this.sandbox.addresses.gatewayUrl}/api/v1/${path}`;
  }

  transfers(mode: Exclude<Mode, 'get'>): Load {
    return wrk(this.url('transactions'), this.customersFile, mode);
  }

  /** V8 takes some 20,000 transfers to finish compiling. */
  async warmUp(roundSeconds: number): Promise<void> {
    await this.transfers('spread')(roundSeconds * 4);
  }

  /** Transfers on a fixed schedule, however soon they are answered. */
  pacedTransfers(perSecond: number, seconds: number): Promise<Result> {
    return runWrk({
      url: this.url('transactions'),
      callersFile: this.customersFile,
      mode: 'spread',
      seconds,
      perSecond,
    });
  }

  /** The callers take turns, each with their own `path`. */
  reads(callers: Caller[]): Load {
    return wrk(this.url(''), writeCallers(join(this.sandbox.dir, randomUUID()), callers));
  }

  async call(
    path: string,
    { token }: Caller,
    body?: object,
    method = body ? 'POST' : 'GET',
  ): Promise<Response> {
    const headers = {
      authorization: `Bearer ${token}`,
      'content-type': body instanceof Blob ? body.type : 'application/json',
      'idempotency-key': randomUUID(),
    };
    const response = await fetch(this.url(path), {
      method,
      headers,
      body: body instanceof Blob ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return response;
  }

  async json<Answer>(path: string, caller: Caller, body?: object): Promise<Answer> {
    return (await (await this.call(path, caller, body)).json()) as Answer;
  }

  async stored(): Promise<number> {
    return Number(await this.sql('select count(*) from transaction.transactions'));
  }

  /** Sends real transfers until at least so many transactions are stored. */
  async fill(transactions: number, mode: Exclude<Mode, 'get'> = 'mixed'): Promise<void> {
    let rate = Infinity;
    for (let lacking; (lacking = transactions - (await this.stored())) > 0;) {
      rate = await this.transfers(mode)(Math.ceil(Math.min(Math.max(lacking / rate / 2, 1), 60)));
    }
  }

  /** The one value that a query gives. */
  async sql(text: string): Promise<string> {
    const client = new pg.Client(this.sandbox.addresses.databaseUrl);
    await client.connect();
    const results = await client.query<[string]>({ text, rowMode: 'array' }).finally(() => void client.end());
    // Several statements give a list of results.
    return [results].flat()[0]?.rows[0]?.[0] ?? '';
  }

  /** Of the process that has the gateway. */
  async metric(name: string): Promise<number> {
    const metrics = await (await fetch(`${this.sandbox.addresses.privateUrls.gateway}/metrics`)).text();
    return Number(new RegExp(`^${name} (\\S+)`, 'm').exec(metrics)?.[1]);
  }

  /** A figure counts only if durability was on and the ledger is whole. */
  async verify(env: FlatSettings = {}): Promise<void> {
    const durability = await this.sql(
      "select current_setting('fsync') || current_setting('synchronous_commit')",
    );
    if (durability !== 'onon') throw new Error('PostgreSQL ran with durability off.');
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [join(packageRoot, 'dist/apps/monolith/src/main.js'), 'verify'],
      {
        cwd: this.sandbox.dir,
        env: { ...env, Database__ConnectionString: this.sandbox.addresses.databaseUrl },
      },
    );
    console.error(`  ${stdout.trim()}`);
  }

  private async populate(): Promise<void> {
    for (const rule of oneRuleOfEachKind()) await this.call('admin/fraud/rules', this.officer, rule);
    const { customers } = this.context;
    for (let first = 0; first < customers; first += REGISTRATIONS_AT_ONCE) {
      const emails = Array.from(
        { length: Math.min(REGISTRATIONS_AT_ONCE, customers - first) },
        (_, index) => `customer${first + index}@example.com`,
      );
      this.customers.push(...(await Promise.all(emails.map((email) => this.registerAndFund(email)))));
    }
    writeCallers(this.customersFile, this.customers);
  }

  private async registerAndFund(email: string): Promise<Caller> {
    const token = this.context.issuer.tokenOf(email, 'wf-customer');
    const person = { firstName: 'Benchmark', lastName: 'Customer', email, password: 'never used' };
    const { customerNumber } = (await (await this.call('auth/register', { token }, person)).json()) as Caller;
    const deposit = { customerNumber, amount: '1000000', currency: 'USD', reference: email };
    await (await this.call('admin/transactions/deposits', this.officer, deposit)).text();
    return { token, customerNumber };
  }
}
