import { setTimeout as sleep } from 'node:timers/promises';
import type { BankClient, Incoming, Notice } from './bank.client';
import type { WalletClient } from './wallet.client';

const PAUSE_MS = 1_000;
const SWEEP_EVERY_MS = 60_000;
const LONGEST_WAIT_MS = 600_000;

/**
 * It stores nothing. Every step can be repeated, so after a crash or an error it simply starts over. Copies share
 * one client and so each other's claims: only the bank's idempotency key makes it safe to run several.
 */
export class Adapter {
  private sweepAtMs = 0;
  private hasFeed = true;
  /** The payouts that the bank has not finished. Forgetting one only means asking about it sooner. */
  private readonly unfinished = new Map<string, { waitMs: number; askAtMs: number }>();

  constructor(
    private readonly wallet: WalletClient,
    private readonly bank: BankClient,
  ) {}

  async run(): Promise<never> {
    for (;;) {
      await this.round();
      await sleep(PAUSE_MS);
    }
  }

  async round(): Promise<void> {
    for (const [id, { askAtMs }] of this.unfinished)
      if (askAtMs <= Date.now() && !(await attempt(id, () => this.payOut(id)))) this.askLater(id);
    const isRead = await attempt('Withdrawals', async () => {
      for await (const id of this.withdrawals())
        if (!this.unfinished.has(id) && !(await attempt(id, () => this.payOut(id)))) this.sweepAtMs = 0;
    });
    if (!isRead) this.sweepAtMs = 0;
    await attempt('Notices', async () => {
      for (const notice of await this.bank.notices())
        await attempt(notice.reference, () => this.report(notice));
    });
  }

  /**
   * Events say what is new. The list has what no event will announce again: what waited at the start, what failed,
   * and what a freeze or a debt held back. It also stands in while events are off or down.
   */
  private async *withdrawals(): AsyncGenerator<string> {
    const announced = await this.wallet.newlyProcessing().catch((error: unknown) => {
      if (this.hasFeed) console.log(`No event feed, so the list is polled: ${String(error)}`);
      return undefined;
    });
    const hadFeed = this.hasFeed;
    this.hasFeed = announced !== undefined;
    if (announced && hadFeed && Date.now() < this.sweepAtMs) yield* announced;
    else {
      this.sweepAtMs = Date.now() + SWEEP_EVERY_MS;
      yield* this.wallet.processing();
    }
  }

  private async payOut(id: string): Promise<void> {
    const claim = await this.wallet.post(`/${id}/claim`, {}, [200, 409]);
    // A refusal means that it has ended, is an officer's, or its customer is frozen or in debt. The bank must not be called.
    if (claim.status === 409) {
      this.unfinished.delete(id);
      return;
    }
    const { amount, currency, destination } = claim.body;
    // With the transaction's id as its key, the bank pays once however often it is asked.
    const result = await this.bank.pay(id, { amount, currency, destination });
    // Only the bank's own "failed" frees the money. With any other answer it stays held, and is asked about again.
    if (result.status === 'paid')
      await this.wallet.post(`/${id}/settle`, { reference: result.reference }, [200, 202]);
    else if (result.status === 'failed')
      await this.wallet.post(
        `/${id}/fail`,
        { reason: result.reason, failureReason: result.reason },
        [200, 202],
      );
    else {
      this.askLater(id);
      return;
    }
    this.unfinished.delete(id);
    console.log(`Withdrawal ${id}: ${result.status}`);
  }

  /** A payout can take days, so each wait is twice the last. */
  private askLater(id: string): void {
    const waitMs = Math.min(2 * (this.unfinished.get(id)?.waitMs ?? PAUSE_MS), LONGEST_WAIT_MS);
    this.unfinished.set(id, { waitMs, askAtMs: Date.now() + waitMs });
  }

  /** 202 will do: what the wallet has recorded, it carries out by itself. */
  private async report(notice: Notice): Promise<void> {
    const { kind, reference, amount } = notice;
    if (kind === 'incoming') await this.deposit(notice);
    else {
      // A repeat of a deposit moves nothing, and gives its id.
      const id = kind === 'chargeback' ? await this.deposit(notice.of) : notice.payoutKey;
      await this.wallet.post(
        `/${id}/reverse`,
        { reference, amount, reason: `A ${kind} by the bank` },
        [201, 202],
      );
    }
    await this.bank.acknowledge(reference);
    console.log(`Notice ${reference}: ${kind}`);
  }

  private async deposit({ reference, customerNumber, amount, currency }: Incoming): Promise<string> {
    const deposit = { reference, customerNumber, amount, currency };
    // Money that no wallet can take goes to `Suspense`. A 409 is thrown, and so the notice is reported again.
    return (await this.wallet.post('/deposits', deposit, [201, 202])).body.id;
  }
}

/** One item's trouble must not hold up the others. */
async function attempt(name: string, work: () => Promise<void>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    console.error(`${name} will be tried again: ${String(error)}`);
    return false;
  }
}
