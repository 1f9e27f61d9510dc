import { APP_NAMES, type AppName, type AppProcess, type Sandbox, type Stack } from '@app/dev-stack';
import { WITH_EVENTS } from '../harness';
import { FaultProxy } from '../harness/fault.proxy';
import { BalancingProxy } from './balancing.proxy';

interface Member {
  app: AppName;
  process: AppProcess;
  url?: string;
}

/** The product's processes: two each of transaction and wallet behind proxies, and one of every other app. */
export class Fleet {
  /** Every call to the wallet passes it. */
  walletProxy: FaultProxy;
  /** The processes that ended though nobody killed them. */
  readonly deaths: string[] = [];
  private readonly members = new Set<Member>();
  private readonly balancers: Partial<Record<AppName, BalancingProxy>> = {
    transaction: new BalancingProxy(),
    wallet: new BalancingProxy(),
  };

  constructor(readonly deployment: Sandbox | Stack) {}

  async start() {
    await Promise.all(Object.values(this.balancers).map((balancer) => balancer.start()));
    this.walletProxy = await FaultProxy.start(this.balancers.wallet.url);
    const apps = [...APP_NAMES, ...(Object.keys(this.balancers) as AppName[])];
    await Promise.all(apps.map((app) => this.run(app)));
  }

  get transactionUrl() {
    return this.balancers.transaction.url;
  }

  isReplicated(app: AppName) {
    return app in this.balancers;
  }

  async run(app: AppName) {
    const settings = {
      ...WITH_EVENTS,
      Transaction__Url: this.balancers.transaction.url,
      Wallet__Url: this.walletProxy.url,
      Transaction__SecondApprovalAbove:
        'USD:1000000000000,EUR:1000000000000,JPY:1000000000000,KWD:1000000000',
      Transaction__RefusalsPerDay: '1000000',
      // So that every process meets a sealed Vault.
      Vault__ReloadSeconds: '2',
    };
    const balancer = this.balancers[app];
    const member: Member = balancer
      ? { app, ...(await this.deployment.replica(app, settings)) }
      : { app, process: await this.deployment.run([app], settings) };
    this.members.add(member);
    balancer?.upstreams.add(member.url);
    void member.process.exited.then((code) => {
      balancer?.upstreams.delete(member.url);
      if (this.members.delete(member)) this.deaths.push(`${app} ended by itself, with code ${code}`);
    });
  }

  /** Kills the replica that has run longest. */
  async kill(app: AppName) {
    const member = [...this.members].find((candidate) => candidate.app === app);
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
