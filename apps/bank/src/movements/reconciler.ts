import { Injectable } from '@nestjs/common';
import type { Transaction } from 'kysely';
import { BankingContract, MOST_NEWS } from '@app/contracts';
import { Database, Unavailable } from '@app/platform';
import type { BankTables, Db } from '../bank.tables';
import { storeMovements } from './movement.store';

/** Then others get a turn. */
const CATCHES_UP_FOR_MS = 2_000;

/** Keeps this module's copy of the transactions against `Settlement`, and has all who work on it take turns. */
@Injectable()
export class Reconciler {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly banking: BankingContract,
  ) {}

  /** While `work` runs, nobody in any replica changes an account, a statement, a line or a movement. */
  inTurn<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
    return this.db.exclusively('books', work);
  }

  /** The same, in one commit. */
  change<Result>(work: (db: Transaction<BankTables>) => Promise<Result>): Promise<Result> {
    return this.inTurn((db) => db.transaction().execute(work));
  }

  /** The same, for work that must know of every transaction that has been stored so far. */
  upToDate<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
    return this.inTurn(async (db) => {
      if (await this.catchUp(db)) return work(db);
      throw new Unavailable({
        detail: 'The bank module is still reading earlier transactions. Try again in a minute.',
      });
    });
  }

  /** `db` must have its turn. Answers whether it has heard all. */
  async catchUp(db: Db): Promise<boolean> {
    for (const untilMs = performance.now() + CATCHES_UP_FOR_MS; performance.now() < untilMs;) {
      const { positions, movements } = await this.banking.news();
      if (movements.length > 0) await db.transaction().execute((inOne) => storeMovements(inOne, movements));
      if (positions.length > 0) await this.banking.forget(positions);
      if (positions.length < MOST_NEWS) return true;
    }
    return false;
  }
}
