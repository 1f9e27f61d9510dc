import { join } from 'node:path';
import { LoggedProcess, packageRoot, type Sandbox, type Stack } from '@app/dev-stack';
import { Product } from '../harness';

/** The example adapter, as an operator would run it. */
export class AdapterProcess {
  kills = 0;
  private child: LoggedProcess;
  private secret?: string;

  constructor(
    private readonly deployment: Sandbox | Stack,
    private readonly urls: { Transaction__Url: string; Bank__Url: string },
  ) {}

  async start() {
    const { dir, addresses } = this.deployment;
    this.secret ??= await new Product(addresses).keycloak.clientSecret('payments-client');
    const env = {
      Events__Url: addresses.privateUrls.events,
      ...this.urls,
      Keycloak__BaseUrl: addresses.identity.baseUrl,
      Keycloak__ClientId: 'payments-client',
      Keycloak__ClientSecret: this.secret,
    };
    const main = join(packageRoot, 'dist/examples/payment-adapter/main.js');
    this.child = new LoggedProcess(process.execPath, [main], {
      cwd: dir,
      env,
      logFile: join(dir, 'adapter.log'),
      stopSignal: 'SIGKILL',
    });
  }

  async kill() {
    await this.child?.stop();
    this.kills += 1;
  }
}
