import { APP_NAMES, type AppName, type AppProcess, type Sandbox, type Stack } from '@app/dev-stack';
import { ownKey } from '@app/platform';
import { WITH_EVENTS } from '../harness';
import { FaultProxy } from '../harness/fault.proxy';
import { BalancingProxy } from './balancing.proxy';

/** The bank module has a fault run of its own. */
export const FLEET_APPS = APP_NAMES.filter((app) => app !== 'bank');

type ServiceName = Exclude<AppName, 'gateway'>;

interface Member {
  apps: AppName[];
  process: AppProcess;
  url?: string;
}

/** The product's processes: two of each replicated app behind a proxy, and one of every other. */
export class Fleet {
  /** Every call to a replicated wallet passes it. */
  walletProxy?: FaultProxy;
  /** The processes that ended though nobody killed them. */
  readonly deaths: string[] = [];
  private readonly members = new Set<Member>();
  readonly balancers: Partial<Record<AppName, BalancingProxy>> = {};

  constructor(
    readonly deployment: Sandbox | Stack,
    private readonly replicated: ServiceName[] = ['transaction', 'wallet'],
    private readonly settings: Record<string, string> = { Banking__Enabled: 'false' },
  ) {
    for (const app of replicated) this.balancers[app] = new BalancingProxy();
  }

  /** `processes` has the apps of each. */
  async start(processes: AppName[][] = [...FLEET_APPS, ...this.replicated].map((app) => [app])) {
    await Promise.all(Object.values(this.balancers).map((balancer) => balancer.start()));
    if (this.isReplicated('wallet')) this.walletProxy = await FaultProxy.start(this.balancers.wallet.url);
    await Promise.all(processes.map((apps) => this.run(apps)));
  }

  get transactionUrl() {
    return this.balancers.transaction.url;
  }

  isReplicated(app: AppName) {
    return app in this.balancers;
  }

  /** Answers with the process's address, if it is a replica. */
  async run(apps: AppName[], own: Record<string, string> = {}) {
    const [app] = apps;
    const settings = {
      ...WITH_EVENTS,
      ...Object.fromEntries(this.replicated.map((name) => [ownKey(name, 'Url'), this.balancers[name].url])),
      ...(this.walletProxy && { Wallet__Url: this.walletProxy.url }),
      Transaction__SecondApprovalAbove:
        'USD:1000000000000,EUR:1000000000000,TRY:1000000000000,JPY:1000000000000,KWD:1000000000',
      Transaction__RefusalsPerDay: '1000000',
      Transaction__QuotesPerMinute: '1000000',
      // So that every process meets a sealed Vault.
      Vault__ReloadSeconds: '2',
      ...this.settings,
      ...own,
    };
    const balancer = this.balancers[app];
    const member: Member = balancer
      ? { apps, ...(await this.deployment.replica(app, settings)) }
      : { apps, process: await this.deployment.run(apps, settings) };
    this.members.add(member);
    balancer?.upstreams.add(member.url);
    void member.process.exited.then((code) => {
      balancer?.upstreams.delete(member.url);
      if (this.members.delete(member)) this.deaths.push(`${app} ended by itself, with code ${code}`);
    });
    return member.url;
  }

  /** Kills the replica at `url`, or else the one that has run longest. */
  async kill(app: AppName, url?: string) {
    const member = [...this.members].find((each) => each.apps.includes(app) && (!url || each.url === url));
    if (!member) throw new Error(`No ${app} is left to kill: ${this.deaths.join('; ')}`);
    this.members.delete(member);
    member.process.signal('SIGKILL');
    await member.process.exited;
  }

  async stop() {
    this.members.clear();
    for (const balancer of Object.values(this.balancers)) balancer.stop();
    await this.walletProxy?.stop();
    await this.deployment.stop();
  }
}
