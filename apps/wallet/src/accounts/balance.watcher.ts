import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { type RawBuilder, sql } from 'kysely';
import { Gauge } from 'prom-client';
import { formatAmount } from '@app/money';
import { Database, PeriodicWorker } from '@app/platform';
import type { WalletSettings } from '../wallet.settings';
import type { WalletTables } from '../wallet.tables';
import { balanceBefore, debtsAt, placeAfter, type Total, WITH_BOOKS } from './account.statements';

const suspenseBalance = new Gauge({
  name: 'wallet_suspense_balance',
  help: 'The money in Suspense, in whole units of its currency.',
  labelNames: ['currency'],
});
const debts = new Gauge({
  name: 'wallet_debts',
  help: 'What wallets below zero lack, in whole units of their currency.',
  labelNames: ['currency'],
});

/** Measures the balances that someone should look into. */
@Injectable()
export class BalanceWatcher extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const inSuspense = sql<Total>`
      ${WITH_BOOKS}
      select currency, ${balanceBefore(placeAfter())} as balance_minor from books where account = 'Suspense'`;
    await this.measure(suspenseBalance, inSuspense);
    await this.measure(debts, debtsAt());
    return false;
  }

  private async measure(gauge: Gauge, totals: RawBuilder<Total>): Promise<void> {
    const { rows } = await totals.execute(this.db);
    gauge.reset();
    for (const currency of this.config.get('Wallet.Currencies', { infer: true })) gauge.set({ currency }, 0);
    for (const { currency, balanceMinor } of rows)
      gauge.set({ currency }, Number(formatAmount(balanceMinor, currency)));
  }
}
