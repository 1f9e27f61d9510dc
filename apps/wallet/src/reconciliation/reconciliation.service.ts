import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import type { PostingState } from '@app/contracts';
import { Database, keptFor } from '@app/platform';
import { storedLegsOf } from '../ledger/posting.rules';
import type { WalletTables } from '../wallet.tables';
import { LEDGER_CHECKS } from './ledger.checks';
import type { LedgerProblem, ReconciliationDto } from './reconciliation.dto';

/** A posting in the terms of the transaction that it belongs to. A party is a customer's id or an account's name. */
export interface PostedTerms {
  transactionId: string;
  state: PostingState;
  isForced: boolean;
  postedAt: Date | null;
  legs: { party: string | null; currency: string; amountMinor: bigint }[];
}

@Injectable()
export class ReconciliationService {
  constructor(private readonly db: Database<WalletTables>) {}

  /** Those who ask while it runs share its answer, so that a retry after a time-out adds no work. */
  readonly reconcileNow = keptFor(0, () => this.reconcile());

  /** From one snapshot, so money that moves meanwhile is never a problem. One runs at a time. */
  reconcile(afterCheck?: () => void): Promise<ReconciliationDto> {
    return this.db.inSnapshot(async (db) => {
      const problems: LedgerProblem[] = [];
      for (const check of LEDGER_CHECKS) {
        problems.push(...(await check(db)));
        afterCheck?.();
      }
      return { balanced: problems.length === 0, problems };
    });
  }

  /** Up to `limit` postings, starting with a transaction's, for comparing with the transaction module's records. */
  async postingsFrom(transactionId: string, limit: number): Promise<PostedTerms[]> {
    const rows = await this.db
      .selectFrom('wallet.postings')
      .selectAll()
      .where('transactionId', '>=', transactionId)
      .orderBy('transactionId')
      .limit(limit)
      .execute();
    const walletIds = new Set(rows.flatMap(storedLegsOf).map(({ walletId }) => walletId));
    const wallets = await this.db
      .selectFrom('wallet.wallets')
      .select(['id', 'customerId'])
      .where(sql<boolean>`id = any(${[...walletIds]})`)
      .execute();
    const ownerOf = new Map<string | null, string>(wallets.map(({ id, customerId }) => [id, customerId]));
    return rows.map((row) => ({
      ...row,
      legs: storedLegsOf(row).map(({ walletId, account, currency, amountMinor }) => ({
        party: ownerOf.get(walletId) ?? account,
        currency,
        amountMinor: BigInt(amountMinor),
      })),
    }));
  }
}
