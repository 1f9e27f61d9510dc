import { setTimeout as sleep } from 'node:timers/promises';
import type { Response } from 'supertest';
import type { Faults, Step } from '../bank-simulation/bank.office';
import { eventually, pauseAt, Product } from '../harness';
import { type FaultKind, FaultProxy } from '../harness/fault.proxy';
import type { Fleet } from './replica.fleet';

const TRY_AGAIN = [502, 503, 504];
const LOOK_EVERY_MS = 10;
/** An upload writes here once its lines are written, and before its commit. */
const LAST_WRITE = 'bank.audit';

interface Kill {
  name: string;
  step: Step;
  /** The call to the transaction module at which the replica dies. With none, it dies at `LAST_WRITE`. */
  call?: [FaultKind, RegExp];
}

export const KILLS: Kill[] = [
  { name: 'while it stores a statement', step: 'import' },
  { name: 'before its lines are booked', step: 'import', call: ['hang', /banking\/orders/] },
  { name: 'just after its lines are booked', step: 'import', call: ['hang-reply', /banking\/orders/] },
  { name: 'between storing news and saying so', step: 'import', call: ['hang', /banking\/forget/] },
  {
    name: "just after an officer's booking",
    step: 'work on a line',
    call: ['hang-reply', /banking\/orders/],
  },
  { name: 'before a file claims its withdrawals', step: 'payout file', call: ['hang', /banking\/claims/] },
  {
    name: 'just after a file has claimed them',
    step: 'payout file',
    call: ['hang-reply', /banking\/claims/],
  },
  { name: 'while a file is first downloaded', step: 'download', call: ['hang-reply', /banking\/hand-overs/] },
];

/** Holds a replica of the bank module at a chosen point, and kills it there. The other must finish the step. */
export class BankKills implements Faults {
  /** Those that have yet to strike. */
  readonly left: Kill[];
  retries = 0;
  private readonly product: Product;
  /** By each replica's address, the proxy through which it calls the transaction module. */
  private readonly proxies = new Map<string, FaultProxy>();

  constructor(
    private readonly fleet: Fleet,
    rounds: number,
  ) {
    this.left = Array(rounds).fill(KILLS).flat();
    this.product = new Product(fleet.deployment.addresses);
  }

  async start() {
    await Promise.all([this.addReplica(), this.addReplica()]);
    await this.product.allowPauses(LAST_WRITE);
  }

  async stop() {
    await Promise.all([...this.proxies.values()].map((proxy) => proxy.stop()));
  }

  async during<Result>(step: Step, action: () => Promise<Result>) {
    const kill = this.left.find((each) => each.step === step);
    if (!kill) return action();
    const result = await (kill.call ? this.atCall(kill, action) : this.atLastWrite(kill, action));
    if (this.proxies.size < 2) await this.addReplica();
    return result;
  }

  /** Only an outage is repeated, so a 500 reaches the simulation, and fails it. */
  send(request: () => PromiseLike<Response>) {
    return eventually(async () => {
      const answer = await request();
      if (!TRY_AGAIN.includes(answer.status)) return answer;
      this.retries += 1;
      throw new Error(`The bank module is still out of reach: ${answer.text}`);
    });
  }

  /** A step that makes no such call leaves the kill to the next one. */
  private async atCall<Result>(kill: Kill, action: () => Promise<Result>) {
    const faults = [...this.proxies].map(([url, proxy]) => ({ url, fault: proxy.fail(...kill.call) }));
    const struck = () => faults.find(({ fault }) => fault.strikes > 0);
    const acting = action();
    const ended = Promise.allSettled([acting]);
    while (!struck() && !(await Promise.race([ended, sleep(LOOK_EVERY_MS)])));
    const victim = struck();
    for (const { fault } of faults.filter((each) => each !== victim)) fault.lift();
    if (victim) await this.strike(kill, victim.url);
    return acting;
  }

  private async atLastWrite<Result>(kill: Kill, action: () => Promise<Result>) {
    let acting: Promise<Result>;
    await this.product.holding(pauseAt(LAST_WRITE), async () => {
      acting = action();
      await Promise.race([acting, this.product.untilWaiting()]);
      await this.strike(kill, this.fleet.balancers.bank.lastUpstream);
    });
    return acting;
  }

  private async strike(kill: Kill, url: string) {
    await this.fleet.kill('bank', url);
    await this.proxies.get(url).stop();
    this.proxies.delete(url);
    this.left.splice(this.left.indexOf(kill), 1);
  }

  private async addReplica() {
    const proxy = await FaultProxy.start(this.product.addresses.privateUrls.transaction);
    this.proxies.set(await this.fleet.run(['bank'], { Transaction__Url: proxy.url }), proxy);
  }
}
