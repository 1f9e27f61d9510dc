import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { type FiledPayout, ibanIn, isSepaIban, MAX_PAYOUT_MINOR, SEPA_CURRENCY } from '@app/contracts';
import { AuditTrail, Database } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../engine/customer.finder';
import { HAS_OPEN_REPORT } from '../engine/reports/report.table';
import type { Select, TransactionTables } from '../engine/transaction.tables';
import { PayoutService } from '../flows/payouts/payout.service';
import { BANK } from './line.intents';

const MOST_IN_A_FILE = 1_000;
/** Those that a file cannot pay stay in the queue, and are passed over each time. */
const MOST_LOOKED_AT = 10_000;

/** Gives waiting withdrawals to payout files. */
@Injectable()
export class FilingService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly customers: CustomerFinder,
    private readonly payouts: PayoutService,
  ) {}

  /** A file claims in one commit and only once, so a call that comes late adds nothing to a file that is written. */
  async claim(fileId: string, officer: Caller): Promise<FiledPayout[]> {
    const isKnown = await this.db
      .selectFrom('transaction.payoutFiles')
      .select('id')
      .where('id', '=', fileId)
      .executeTakeFirst();
    const ids = isKnown ? [] : await this.payable(officer);
    await this.db.atomically(async (db) => {
      const file = db
        .insertInto('transaction.payoutFiles')
        .values({ id: fileId })
        .onConflict((conflict) => conflict.doNothing());
      if (!(await file.returning('id').executeTakeFirst())) return;
      const after = { claimedBy: BANK.id, payoutFileId: fileId };
      const claimed = await db
        .updateTable('transaction.transactions')
        .set(after)
        .where(
          sql<boolean>`id = any(${ids}) and (status, claimed_by) is not distinct from ('Processing', null)`,
        )
        .where((where) => where.not(HAS_OPEN_REPORT))
        .returning('id')
        .execute();
      if (claimed.length > 0)
        await this.audit.recordAll(
          db,
          claimed.map(({ id }) => ({ action: 'transaction.claim', subjectId: id, after })),
        );
    });
    return (await this.of(fileId).execute()).map((row) => ({
      id: row.id,
      amountMinor: String(row.amountMinor),
      customerNumber: row.senderCustomerNumber as string,
      name: row.payeeName,
      iban: ibanIn(row.destination as string) as string,
      bic: row.payeeBic,
    }));
  }

  /** A withdrawal never comes back to `Processing`, so a repeat marks no more. */
  async handOver(fileId: string): Promise<string[]> {
    await this.db
      .updateTable('transaction.transactions')
      .set({ isHandedOver: true })
      .where((where) => where.and({ payoutFileId: fileId, status: 'Processing', isHandedOver: false }))
      .execute();
    return (await this.of(fileId).where('isHandedOver', '=', true).execute()).map(({ id }) => id);
  }

  private of(fileId: string): Select {
    return this.db
      .selectFrom('transaction.transactions')
      .selectAll()
      .where('payoutFileId', '=', fileId)
      .orderBy('id');
  }

  /** The oldest first. The officer's own, reported ones, and those of frozen wallets and of debtors, stay in the queue. */
  private async payable(officer: Caller): Promise<string[]> {
    const own = await this.customers.byCaller(officer);
    const waiting = await this.db
      .selectFrom('transaction.transactions')
      .select(['id', 'senderId', 'destination'])
      .where(sql<boolean>`status = 'Processing' and claimed_by is null`)
      .where((where) => where.not(HAS_OPEN_REPORT))
      .where('currency', '=', SEPA_CURRENCY)
      .where('amountMinor', '<=', MAX_PAYOUT_MINOR)
      .orderBy('id')
      .limit(MOST_LOOKED_AT)
      .execute();
    const fitting = waiting.filter(
      ({ senderId, destination }) => senderId !== own?.id && isSepaIban(ibanIn(destination ?? '') ?? ''),
    );
    const obstacles = await this.payouts.obstaclesOf(
      fitting.map(({ senderId }) => senderId as string),
      SEPA_CURRENCY,
    );
    return fitting
      .filter((_, index) => !obstacles[index])
      .slice(0, MOST_IN_A_FILE)
      .map(({ id }) => id);
  }
}
