import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import {
  type AppName,
  type AppProcess,
  type MailCatcher,
  packageRoot,
  type Stack,
  startMailCatcher,
} from '@app/dev-stack';
import { ownKey } from '@app/platform';
import { Product, TEST_SETTINGS } from '../harness';
import { runCommand } from '../harness/command.runner';
import { buildRelease, type Format } from '../../bench/release.builder';

export const SERVICES = ['customer', 'fraud', 'transaction', 'wallet'] as const;
/** No limit is set but this one, so the other currencies would always wait. */
const LIMITS = ['USD', 'EUR', 'JPY', 'KWD'].map((currency) => `${currency}:4000`).join();

// Node's own loader, since Jest's cannot follow a dynamic import.
const load = runInThisContext('process').getBuiltinModule('module').createRequire(__filename);
const devStackOf = (root: string) => load(join(root, 'dist/libs/dev-stack/src'));

/** An old commit makes and provisions it, in production mode: realm, Vault paths, roles and settings are that commit's. */
export class OldInstallation {
  stack: Stack;
  product: Product;
  mail: MailCatcher;
  processes: AppProcess[] = [];

  async create(format: Format) {
    const root = await buildRelease(format);
    this.stack = await devStackOf(root).Stack.create({ production: true });
    this.mail = await startMailCatcher();
    this.product = new Product({ ...this.stack.addresses, ca: this.stack.ca });
  }

  envOf(app: AppName) {
    return {
      PATH: process.env.PATH,
      // Format 1 has no events module, whose own settings its caller then adds.
      ...this.stack.settingsOf([app in this.stack.addresses.privateUrls ? app : 'wallet']),
      ...TEST_SETTINGS,
      Transaction__SecondApprovalAbove: LIMITS,
    };
  }

  /** Starts a process of the build at `root`, and waits until it serves. */
  async start(app: AppName, settings = {}, root = packageRoot): Promise<AppProcess> {
    const { dir: cwd, addresses } = this.stack;
    const child = new (devStackOf(root).AppProcess)([app], {
      cwd,
      logFile: addresses.logFile,
      env: { ...this.envOf(app), ...settings },
    });
    this.processes.push(child);
    await child.ready;
    return child;
  }

  async restart(apps: AppName[], settings = {}, root = packageRoot) {
    await this.stopProcesses();
    await Promise.all(apps.map((app) => this.start(app, settings, root)));
  }

  /** A command of this build, as an operator with the modules' connection strings runs it. */
  async command(...args: string[]) {
    const key = 'Database__ConnectionString';
    const env = {};
    for (const name of SERVICES)
      env[ownKey(name, key)] = (await this.stack.vault.secrets(`${name}service`))[key];
    return runCommand(this.stack, args, env);
  }

  /** A command of this build, as an operator who gives only the administrators' logins runs it. */
  administer(args: string[], more = {}) {
    const { stack } = this;
    const { identity, databaseUrl } = stack.addresses;
    const { address, token } = stack.servers.vault.current.access;
    return runCommand(stack, args, {
      NODE_ENV: 'production',
      NODE_EXTRA_CA_CERTS: stack.tls.caFile,
      Keycloak__BaseUrl: identity.baseUrl,
      Provision__KeycloakPassword: identity.admin.password,
      Vault__Address: address,
      Vault__Token: token,
      Database__ConnectionString: databaseUrl,
      ...more,
    });
  }

  async stop() {
    await this.stopProcesses();
    await this.mail?.stop();
    await this.stack?.stop();
  }

  private stopProcesses() {
    return Promise.all(this.processes.splice(0).map((child) => child.stop()));
  }
}
