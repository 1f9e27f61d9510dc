import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql } from 'kysely';
import { Database } from '@app/platform';
import { MOVES } from '../driving/outcome.rules';
import { hasTrait } from '../transaction.kinds';
import type { TransactionSettings } from '../transaction.settings';
import type { TransactionTables } from '../transaction.tables';

const MOST_AT_ONCE = 1_000;

@Injectable()
export class ExpiryService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  /** Only stores the decision, and makes it due for the recovery worker. Answers whether more may be overdue. */
  async expireOverdue(): Promise<boolean> {
    const minutes = this.config.get('Transaction', { infer: true }).PendingExpiryMinutes;

    const overdue = this.db
      .selectFrom('transaction.transactions')
      .select('id')
      .where('status', 'in', MOVES.Expired.from)
      .where('decision', 'is', null)
      .where('payoutResult', 'is', null)
      .where(sql.raw<boolean>(hasTrait('expires')))
      .where('createdAt', '<', new Date(Date.now() - minutes * 60_000))
      .limit(MOST_AT_ONCE)
      .forNoKeyUpdate()
      .skipLocked();
    const { numUpdatedRows } = await this.db
      .updateTable('transaction.transactions')
      .set({ decision: 'Expired', decidedAt: sql`now()`, attempts: 0, nextAttemptAt: sql`now()` })
      .where(sql<boolean>`id = any(array${overdue})`)
      .executeTakeFirst();
    return numUpdatedRows === BigInt(MOST_AT_ONCE);
  }
}
