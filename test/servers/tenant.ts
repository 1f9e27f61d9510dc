import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_NAMES, AppProcess, freePorts, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, eventually, Product, TEST_SETTINGS } from '../harness';
import { SystemPostgres } from '../harness/debian.servers';

/** Monoliths on servers that a test shapes, which all share one identity stand-in. Make it at the top of a file. */
export class Tenant {
  postgres: SystemPostgres;
  sandbox: Sandbox;
  private readonly stops: (() => unknown)[] = [];

  constructor(...serverSettings: string[]) {
    beforeAll(async () => {
      this.postgres = await SystemPostgres.start(...serverSettings);
      this.sandbox = await Sandbox.create(TOPOLOGIES.monolith, this.postgres.url());
    });
    afterEach(async () => {
      for (const stop of this.stops.splice(0).reverse()) await stop();
    });
    afterAll(() => Promise.all([this.sandbox?.stop(), this.postgres?.stop()]));
  }

  /** Has something stopped when the test ends. */
  during<Part extends { stop(): unknown }>(part: Part) {
    this.stops.push(() => part.stop());
    return part;
  }

  /** A monolith on free ports, for the current test. `product.sql` is the superuser's. */
  async start(database: { url: string; superuserUrl: string }, settings: object = {}) {
    const { child, output, gatewayUrl, privateUrl } = await this.spawn(database.url, settings);
    await child.ready;
    await eventually(() => expect(output()).toContain('Started'));
    const privateUrls = Object.fromEntries(APP_NAMES.map((app) => [app, privateUrl]));
    const addresses = {
      ...this.sandbox.addresses,
      gatewayUrl,
      privateUrls,
      databaseUrl: database.superuserUrl,
    };
    const product = await new Product(addresses).signInStaff();
    return {
      child,
      output,
      product,
      /** The same customer, at this monolith. */
      as: (customer: Customer) => customer.at(addresses),
      readiness: async () => (await fetch(`${privateUrl}/health/ready`)).status,
    };
  }

  /** What a monolith that does not start says, apart from its log. */
  async refusal(url: string, settings: object = {}) {
    const { child, output } = await this.spawn(url, settings);
    await expect(child.ready).rejects.toThrow('did not start');
    expect(await child.exited).toBe(1);
    return output()
      .split('\n')
      .filter((line) => line && !line.startsWith('{'));
  }

  private async spawn(url: string, settings: object) {
    const [port, privatePort] = (await freePorts(2)).map(String);
    const logFile = join(this.sandbox.dir, `${port}.log`);
    const env = {
      ...this.sandbox.settingsOf(APP_NAMES),
      ...TEST_SETTINGS,
      Gateway__Port: port,
      Private__Port: privatePort,
      Database__ConnectionString: url,
      ...settings,
    };
    return {
      child: this.during(new AppProcess(APP_NAMES, { env, cwd: this.sandbox.dir, logFile })),
      output: () => readFileSync(logFile, 'utf8'),
      gatewayUrl: `http://127.0.0.1:${port}`,
      privateUrl: `http://127.0.0.1:${privatePort}`,
    };
  }
}
