import { type AppName, type AppProcess, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, TEST_SETTINGS } from '../../harness';
import { type Fault, FaultProxy } from '../../harness/fault.proxy';

/** A product with one module in a process of its own, which reaches everything else through fault proxies. */
export class ProxiedProduct {
  sandbox: Sandbox;
  product: Product;
  keycloak: FaultProxy;
  wallet: FaultProxy;
  fraud: FaultProxy;
  customer: FaultProxy;
  private process: AppProcess;

  /** Call it at the top of a file. */
  constructor(
    private readonly module: AppName,
    private readonly moreSettings = () => ({}),
  ) {
    beforeAll(() => this.start());
    afterEach(() => this.proxies().forEach((proxy) => proxy.heal()));
    afterAll(async () => {
      await Promise.all(this.proxies().map((proxy) => proxy.stop()));
      await this.sandbox?.stop();
    });
  }

  /** Kills the module once a request has met `fault`, lifts that, and starts the module again. */
  async crashAt(fault: Fault, request: PromiseLike<unknown>) {
    const cutShort = Promise.resolve(request).catch(() => undefined);
    await eventually(() => expect(fault.strikes).toBeGreaterThan(0));
    this.process.signal('SIGKILL');
    await Promise.all([this.process.exited, cutShort]);
    fault.lift();
    await this.runModule();
  }

  private async start() {
    const rest = TOPOLOGIES.monolith[0].filter((app) => app !== this.module);
    this.sandbox = await Sandbox.create([rest, [this.module]]);
    const { identity, privateUrls } = this.sandbox.addresses;
    const upstreams = [identity.baseUrl, privateUrls.wallet, privateUrls.fraud, privateUrls.customer];
    [this.keycloak, this.wallet, this.fraud, this.customer] = await Promise.all(
      upstreams.map(FaultProxy.start),
    );
    await Promise.all([this.sandbox.run(rest, TEST_SETTINGS), this.runModule()]);
    this.product = await new Product(this.sandbox.addresses).signInStaff();
  }

  private async runModule() {
    this.process = await this.sandbox.run([this.module], {
      ...TEST_SETTINGS,
      ...this.moreSettings(),
      Keycloak__BaseUrl: this.keycloak.url,
      Wallet__Url: this.wallet.url,
      Fraud__Url: this.fraud.url,
      Customer__Url: this.customer.url,
    });
  }

  private proxies() {
    return [this.keycloak, this.wallet, this.fraud, this.customer].filter(Boolean);
  }
}
