import type { PostingCommand } from '@app/contracts';
import { RowShape, type Statement } from '@app/platform';
import type { PostingRow } from '../wallet.tables';
import type { LedgerDraft, LockedWallet } from './ledger.draft';

const COLUMNS = `id, customer_id as "customerId", currency, status,
  balance_minor as "balanceMinor", held_minor as "heldMinor", entry_count as "entryCount"`;
const WANTED = 'from wallet.wallets where customer_id = any($1) and currency = any($2)';

const LOCK_WALLETS = `select ${COLUMNS} ${WANTED} order by id for no key update`;

/** A wallet that someone else holds is listed too, or it would pass for one that does not exist. */
const LOCK_FREE_WALLETS = `
  with free as materialized (${LOCK_WALLETS} skip locked)
  select *, false as "isBusy" from free
  union all
  select ${COLUMNS}, true ${WANTED} and id not in (select id from free)`;

/**
 * In the order of their ids, as everywhere, so that no two transactions can wait for each other. A batch in
 * several currencies may also lock its customers' other wallets: naming each pair would take a join.
 */
export function lockWallets(
  commands: PostingCommand[],
  skipLocked: boolean,
): Statement<LockedWallet & { isBusy?: boolean }> {
  const customerIds = new Set<string>();
  const currencies = new Set<string>();
  for (const { senderId, receiverId, currency } of commands) {
    if (senderId !== null) customerIds.add(senderId);
    if (receiverId !== null) customerIds.add(receiverId);
    currencies.add(currency);
  }
  return {
    sql: skipLocked ? LOCK_FREE_WALLETS : LOCK_WALLETS,
    parameters: [[...customerIds], [...currencies]],
  };
}

const READ_POSTINGS = `
  select transaction_id as "transactionId", sender_wallet_id as "senderWalletId",
    receiver_wallet_id as "receiverWalletId", amount_minor as "amountMinor", currency, state, refusal
  from wallet.postings where transaction_id = any($1)`;

export function readPostings(commands: PostingCommand[]): Statement<PostingRow> {
  return { sql: READ_POSTINGS, parameters: [commands.map(({ transactionId }) => transactionId)] };
}

const wallets = new RowShape<LockedWallet>({
  id: 'uuid',
  balanceMinor: 'numeric',
  heldMinor: 'numeric',
  entryCount: 'bigint',
});
const entries = new RowShape<LedgerDraft['entries'][number]>({
  walletId: 'uuid',
  position: 'bigint',
  transactionId: 'uuid',
  amountMinor: 'bigint',
  balanceAfterMinor: 'numeric',
  description: 'text',
});
const systemEntries = new RowShape<LedgerDraft['systemEntries'][number]>({
  transactionId: 'uuid',
  amountMinor: 'bigint',
  currency: 'text',
});
const postings = new RowShape<PostingRow>({
  transactionId: 'uuid',
  senderWalletId: 'uuid',
  receiverWalletId: 'uuid',
  amountMinor: 'bigint',
  currency: 'text',
  state: 'text',
  refusal: 'jsonb',
});
const holdEnds = new RowShape<PostingRow>({ transactionId: 'uuid', state: 'text', refusal: 'jsonb' });
const changedWallet = wallets.byKey('id');
const endedHold = holdEnds.byKey('transaction_id');

const UPDATE_WALLETS = `
  update wallet.wallets set (balance_minor, held_minor, entry_count) = ${changedWallet.sentRow}
  where ${changedWallet.isSent}`;
const INSERT_ENTRIES = `
  insert into wallet.entries (wallet_id, position, transaction_id, amount_minor, balance_after_minor, description)
  ${entries.select}`;
const INSERT_SYSTEM_ENTRIES = `
  insert into wallet.system_entries (transaction_id, amount_minor, currency) ${systemEntries.select}`;
const END_HOLDS = `update wallet.postings set (state, refusal) = ${endedHold.sentRow} where ${endedHold.isSent}`;
const INSERT_POSTINGS = `
  insert into wallet.postings
    (transaction_id, sender_wallet_id, receiver_wallet_id, amount_minor, currency, state, refusal)
  ${postings.select}`;

export function writeDraft(draft: LedgerDraft): Statement[] {
  return [
    ...ifAny(UPDATE_WALLETS, wallets, [...draft.changedWallets]),
    ...ifAny(INSERT_ENTRIES, entries, draft.entries),
    ...ifAny(INSERT_SYSTEM_ENTRIES, systemEntries, draft.systemEntries),
    ...ifAny(END_HOLDS, holdEnds, [...draft.endedHolds]),
    ...ifAny(INSERT_POSTINGS, postings, [...draft.newPostings]),
  ];
}

function ifAny<Row extends object>(sql: string, shape: RowShape<Row>, rows: Row[]): Statement[] {
  return rows.length > 0 ? [{ sql, parameters: shape.parameters(rows) }] : [];
}
