import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely, sql, type Transaction } from 'kysely';
import { currentContext, hasRoleFor, Policy } from '@app/security';
import { Busy } from '../errors/common.errors';
import { Turns } from '../turns';

const BRIEF_WAIT_MS = 5;
const RETRY_PAUSE_MS = 25;
const RETRY_FOR_MS = 5_000;

/**
 * Runs the database transactions of requests, so that those which meet a lock never fill the pool. All but one of its
 * connections may wait for a lock. Any further transaction gives way at once, and is run again.
 */
export class ChangeRunner<Tables> {
  private readonly turns = new Turns();
  private waitersLeft: number;

  constructor(
    private readonly db: Kysely<Tables>,
    poolSize: number,
  ) {
    this.waitersLeft = poolSize - 1;
  }

  /** One customer's changes take turns, and so hold one connection at most. */
  run<Result>(work: (db: Transaction<Tables>) => Promise<Result>): Promise<Result> {
    const caller = currentContext()?.caller;
    return caller && hasRoleFor(Policy.Customer, caller)
      ? this.turns.take(`customer ${caller.id}`, () => this.untilFree(work))
      : this.untilFree(work);
  }

  private async untilFree<Result>(work: (db: Transaction<Tables>) => Promise<Result>): Promise<Result> {
    const giveUpAtMs = performance.now() + RETRY_FOR_MS;
    for (;;) {
      try {
        return await (this.waitersLeft > 0 ? this.waiting(work) : this.givingWay(work));
      } catch (error) {
        if (!(error instanceof Busy) || performance.now() > giveUpAtMs) throw error;
        await sleep(RETRY_PAUSE_MS);
      }
    }
  }

  private waiting<Result>(work: (db: Transaction<Tables>) => Promise<Result>): Promise<Result> {
    this.waitersLeft -= 1;
    return this.db
      .transaction()
      .execute(work)
      .finally(() => (this.waitersLeft += 1));
  }

  /** One at a time, so that a read never finds more than one of them before it. */
  private givingWay<Result>(work: (db: Transaction<Tables>) => Promise<Result>): Promise<Result> {
    return this.turns.take('last connection', () =>
      this.db.transaction().execute(async (db) => {
        await sql`set local lock_timeout = ${sql.lit(BRIEF_WAIT_MS)}`.execute(db);
        return work(db);
      }),
    );
  }
}
