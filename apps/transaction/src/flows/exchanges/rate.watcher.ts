import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Gauge } from 'prom-client';
import { Database, PeriodicWorker } from '@app/platform';
import type { TransactionTables } from '../../engine/transaction.tables';
import { ratesOfNow } from './rate.service';

const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, labelNames: ['currency'] });
const secondsLeft = gauge('wallet_rate_seconds_left', 'Until a rate runs out. Negative once it has.');
const age = gauge('wallet_rate_age_seconds', 'Since a rate was last sent.');
const waiting = new Gauge({ name: 'wallet_rates_waiting', help: 'Rates that wait for a second officer.' });

/** Measures the rates, and removes the quotes that ran out over a week ago. */
@Injectable()
export class RateWatcher extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(private readonly db: Database<TransactionTables>) {
    super();
  }

  protected async round(): Promise<boolean> {
    const rates = await ratesOfNow(this.db).execute();
    for (const each of [secondsLeft, age]) each.reset();
    for (const { currency, validUntil, setAt } of rates.filter(({ status }) => status === 'Current')) {
      secondsLeft.set({ currency }, (validUntil.getTime() - Date.now()) / 1_000);
      age.set({ currency }, (Date.now() - setAt.getTime()) / 1_000);
    }
    waiting.set(
      rates.filter(({ status, validUntil }) => status === 'Waiting' && validUntil > new Date()).length,
    );

    const { numAffectedRows } = await sql`
      delete from transaction.exchange_quotes where id = any(array(
        select id from transaction.exchange_quotes where expires_at < now() - interval '7 days' limit 1000 for update skip locked))`.execute(
      this.db,
    );
    return numAffectedRows === 1_000n;
  }
}
