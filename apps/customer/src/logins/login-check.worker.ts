import { Injectable } from '@nestjs/common';
import { type SelectQueryBuilder, sql } from 'kysely';
import { Gauge } from 'prom-client';
import { Database, PeriodicWorker } from '@app/platform';
import { updateCustomer } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { LoginChecker } from './login.checker';

const DUE_PER_ROUND = 20;
/** At most one a second, from each replica. */
const SWEPT_PER_ROUND = 2;
const COUNT_EVERY_MS = 60_000;

const differing = new Gauge({
  name: 'wallet_logins_differing',
  help: 'Customers whose login has other names or another email, and was left so. Staff must correct each.',
});

type Select = SelectQueryBuilder<CustomerTables, 'customer.customers', { id: string }>;

/** Checks the logins that are due, and slowly all others, each once a day at most. */
@Injectable()
export class LoginCheckWorker extends PeriodicWorker {
  protected readonly pauseMs = 2_000;
  private nextCountAtMs = 0;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly checker: LoginChecker,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const all = this.db.selectFrom('customer.customers').select('id');
    const due = await this.claim(
      all
        .where('loginDueAt', '<=', sql<Date>`now()`)
        .orderBy('loginDueAt')
        .limit(DUE_PER_ROUND),
    );
    const stale = all
      .where('status', '=', 'Active')
      .where('loginCheckedAt', '<', sql<Date>`now() - interval '1 day'`);
    // The daily checks get only the room that the due ones leave, so they do not add to a backlog after an outage.
    const room = Math.min(DUE_PER_ROUND - due.length, SWEPT_PER_ROUND);
    const swept = await this.claim(
      stale.where('loginDueAt', 'is', null).orderBy('loginCheckedAt').limit(room),
    );
    for (const { id } of [...due, ...swept]) {
      if (this.stopped) break;
      if (await this.checker.check(id)) continue;
      // The round ends here, since the other checks would most likely time out too. This login is put off for longer
      // than their claim lasts, so that it cannot block them if the fault is its own.
      await updateCustomer(this.db, id, { loginDueAt: sql`now() + interval '90 seconds'` });
      break;
    }

    if (due.length + swept.length > 0 || performance.now() > this.nextCountAtMs) await this.count();
    return false;
  }

  /** Updates the metric of differing logins: after this replica's checks, and now and then for those of the others. */
  private async count(): Promise<void> {
    const counted = this.db.selectFrom('customer.customers').select(sql<number>`count(*)::int`.as('count'));
    differing.set((await counted.where(sql<boolean>`login_differs`).executeTakeFirstOrThrow()).count);
    this.nextCountAtMs = performance.now() + COUNT_EVERY_MS;
  }

  /** Keeps other replicas from these customers for a minute. Any that is not checked by then is due again. */
  private claim(select: Select): Promise<{ id: string }[]> {
    return this.db
      .updateTable('customer.customers')
      .set({ loginDueAt: sql`now() + interval '1 minute'` })
      .where(sql<boolean>`id = any(array(${select.forNoKeyUpdate().skipLocked()}))`)
      .returning('id')
      .execute();
  }
}
