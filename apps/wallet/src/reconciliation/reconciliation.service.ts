import { Injectable } from '@nestjs/common';
import { type Kysely, sql } from 'kysely';
import { formatAmount } from '@app/money';
import { Database } from '@app/platform';
import type { PostingRow, WalletTables } from '../wallet.tables';
import type { LedgerProblem, ReconciliationDto } from './reconciliation.dto';

const MAX_PROBLEMS_PER_CHECK = 1_000;

type Snapshot = Kysely<WalletTables>;

/** A posting in the terms of the transaction that it belongs to. */
export type PostedTerms = Pick<PostingRow, 'transactionId' | 'state' | 'amountMinor' | 'currency'> & {
  senderId: string | null;
  receiverId: string | null;
};

@Injectable()
export class ReconciliationService {
  constructor(private readonly db: Database<WalletTables>) {}

  /** From one snapshot, so money that moves meanwhile is never a problem. */
  reconcile(): Promise<ReconciliationDto> {
    return this.db.inSnapshot(async (db) => {
      const problems: LedgerProblem[] = [];
      for (const check of [currencies, balances, holds, postings]) problems.push(...(await check(db)));
      return { balanced: problems.length === 0, problems };
    });
  }

  /** Up to `limit` postings, starting with a transaction's, for comparing with the transaction module's records. */
  postingsFrom(transactionId: string, limit: number): Promise<PostedTerms[]> {
    return this.db
      .selectFrom('wallet.postings as posting')
      .leftJoin('wallet.wallets as sender', 'sender.id', 'posting.senderWalletId')
      .leftJoin('wallet.wallets as receiver', 'receiver.id', 'posting.receiverWalletId')
      .select(['transactionId', 'state', 'amountMinor', 'posting.currency'])
      .select(['sender.customerId as senderId', 'receiver.customerId as receiverId'])
      .where('transactionId', '>=', transactionId)
      .orderBy('transactionId')
      .limit(limit)
      .execute();
  }
}

async function currencies(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{ currency: string; total: bigint }>`
    select currency, sum(amount_minor) as total
    from (
      select currency, amount_minor from wallet.entries join wallet.wallets on wallets.id = wallet_id
      union all
      select currency, amount_minor from wallet.system_entries
    ) as every_entry
    group by currency having sum(amount_minor) <> 0`.execute(db);
  return rows.map(({ currency, total }) => ({
    kind: 'currency_not_zero',
    currency,
    detail: `The entries of ${currency} sum to ${formatAmount(total, currency)}.`,
  }));
}

interface WalletDifference {
  walletId: string;
  currency: string;
  stored: bigint;
  summed: bigint;
}

async function balances(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<WalletDifference>`
    select id as wallet_id, currency, balance_minor as stored, coalesce(total, 0) as summed
    from wallet.wallets
    left join (select wallet_id, sum(amount_minor) as total from wallet.entries group by 1) as e on wallet_id = id
    where balance_minor <> coalesce(total, 0)
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map((row) => differing('balance_mismatch', row, 'a balance of', 'its entries'));
}

async function holds(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<WalletDifference>`
    select id as wallet_id, currency, held_minor as stored, coalesce(total, 0) as summed
    from wallet.wallets
    left join (
      select sender_wallet_id, sum(amount_minor) as total from wallet.postings where state = 'Held' group by 1
    ) as p on sender_wallet_id = id
    where held_minor <> coalesce(total, 0)
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map((row) => differing('hold_mismatch', row, 'a hold of', 'its transactions in review'));
}

function differing(
  kind: LedgerProblem['kind'],
  row: WalletDifference,
  what: string,
  parts: string,
): LedgerProblem {
  const { walletId, currency } = row;
  const [stored, summed] = [formatAmount(row.stored, currency), formatAmount(row.summed, currency)];
  const detail = `Wallet ${walletId} has ${what} ${stored} ${currency}, but ${parts} sum to ${summed}.`;
  return { kind, currency, walletId, detail };
}

/** Each posted transaction has exactly its two legs, and no entry exists without one. */
async function postings(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{ transactionId: string }>`
    select distinct transaction_id
    from (
      select transaction_id, leg.wallet_id, leg.amount_minor, 1 as expected
      from wallet.postings,
        lateral (values (sender_wallet_id, -amount_minor), (receiver_wallet_id, amount_minor))
          as leg(wallet_id, amount_minor)
      where state = 'Posted'
      union all
      select transaction_id, wallet_id, amount_minor, -1 from wallet.entries
      union all
      select transaction_id, null, amount_minor, -1 from wallet.system_entries
    ) as legs
    group by transaction_id, wallet_id, amount_minor having sum(expected) <> 0
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map(({ transactionId }) => ({
    kind: 'posting_mismatch',
    transactionId,
    detail: `The entries of transaction ${transactionId} are not the two legs of its posting.`,
  }));
}
