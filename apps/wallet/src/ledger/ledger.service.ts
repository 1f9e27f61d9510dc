import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import type { PostingCommand, PostingOutcome } from '@app/contracts';
import { Database, rowsOf } from '@app/platform';
import type { PostingRow, WalletTables } from '../wallet.tables';
import { LedgerDraft, type LockedWallet } from './ledger.draft';

/** The only code that changes a balance. Both legs of every movement are in one database transaction. */
@Injectable()
export class Ledger {
  constructor(private readonly db: Database<WalletTables>) {}

  post(commands: PostingCommand[]): Promise<PostingOutcome[]> {
    return this.db.forBatches.transaction().execute(async (db) => {
      const wallets = await lockWallets(db, commands);
      // Read after the locks, and so after any rival that was posting the same transaction.
      const draft = new LedgerDraft(wallets, await readPostings(db, commands));
      const outcomes = commands.map((command) => draft.apply(command));
      await write(db, draft);
      return outcomes;
    });
  }
}

/** In the order of their ids, as everywhere, so that no two transactions can wait for each other. */
async function lockWallets(
  db: Transaction<WalletTables>,
  commands: PostingCommand[],
): Promise<LockedWallet[]> {
  const wanted = commands.flatMap(({ senderId, receiverId, currency }) => [
    { owner: senderId, currency },
    { owner: receiverId, currency },
  ]);
  const { rows } = await sql<LockedWallet>`
    select id, customer_id, currency, status, balance_minor, held_minor, entry_count
    from wallet.wallets
    where (customer_id, currency) in (select * from ${rowsOf(wanted, 'wanted', 'owner uuid, currency text')})
    order by id
    for no key update`.execute(db);
  return rows;
}

async function readPostings(
  db: Transaction<WalletTables>,
  commands: PostingCommand[],
): Promise<PostingRow[]> {
  const ids = commands.map(({ transactionId }) => transactionId);
  return (await sql<PostingRow>`select * from wallet.postings where transaction_id = any(${ids})`.execute(db))
    .rows;
}

const WALLET_COLUMNS = 'id uuid, "balanceMinor" numeric, "heldMinor" numeric, "entryCount" bigint';
const POSTING_COLUMNS = `"transactionId" uuid, "senderWalletId" uuid, "receiverWalletId" uuid,
  "amountMinor" bigint, currency text, state text, refusal jsonb`;
const ENTRY_COLUMNS = `"walletId" uuid, position bigint, "transactionId" uuid, "amountMinor" bigint,
  "balanceAfterMinor" numeric, description text`;
const SYSTEM_ENTRY_COLUMNS = '"transactionId" uuid, "amountMinor" bigint, currency text';

async function write(db: Transaction<WalletTables>, draft: LedgerDraft): Promise<void> {
  await sql`
    with balances as (
      update wallet.wallets
      set balance_minor = w."balanceMinor", held_minor = w."heldMinor", entry_count = w."entryCount"
      from ${rowsOf([...draft.changedWallets], 'w', WALLET_COLUMNS)}
      where wallets.id = w.id
    ), entries as (
      insert into wallet.entries (wallet_id, position, transaction_id, amount_minor, balance_after_minor, description)
      select * from ${rowsOf(draft.entries, 'e', ENTRY_COLUMNS)}
    ), system_entries as (
      insert into wallet.system_entries (transaction_id, amount_minor, currency)
      select * from ${rowsOf(draft.systemEntries, 's', SYSTEM_ENTRY_COLUMNS)}
    )
    insert into wallet.postings
      (transaction_id, sender_wallet_id, receiver_wallet_id, amount_minor, currency, state, refusal)
    select * from ${rowsOf([...draft.newPostings], 'p', POSTING_COLUMNS)}`.execute(db);

  if (draft.endedHolds.size === 0) return;
  await sql`
    update wallet.postings set state = p.state, refusal = p.refusal
    from ${rowsOf([...draft.endedHolds], 'p', POSTING_COLUMNS)}
    where transaction_id = p."transactionId"`.execute(db);
}
