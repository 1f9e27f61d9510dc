import type { PostingCommand } from '@app/contracts';
import { RowShape, type Statement } from '@app/platform';
import type { PostingRow } from '../wallet.tables';
import type { LedgerDraft } from './ledger.draft';
import type { LockedWallet } from './posting.rules';

const COLUMNS = `id, customer_id as "customerId", currency, status,
  balance_minor as "balanceMinor", held_minor as "heldMinor", shortfall_minor as "shortfallMinor", entry_count as "entryCount"`;
const WANTED =
  'from wallet.wallets where customer_id = any($1) and (currency = any($2) or customer_id = any($3))';

const LOCK_WALLETS = `select ${COLUMNS} ${WANTED} order by id for no key update`;

/** A wallet that someone else holds is listed too, or it would pass for one that does not exist. */
const LOCK_FREE_WALLETS = `
  with free as materialized (${LOCK_WALLETS} skip locked)
  select *, false as "isBusy" from free
  union all
  select ${COLUMNS}, true ${WANTED} and id not in (select id from free)`;

/**
 * In the order of their ids, as everywhere, so that no two transactions can wait for each other. A batch in
 * several currencies may also lock its customers' other wallets: naming each pair would take a join. A leg that
 * depends on its customer's debts needs all their wallets.
 */
export function lockWallets(
  commands: PostingCommand[],
  skipLocked: boolean,
): Statement<LockedWallet & { isBusy?: boolean }> {
  const customerIds = new Set<string>();
  const currencies = new Set<string>();
  const withAllWallets = new Set<string>();
  for (const { legs } of commands) {
    for (const { customerId, currency, unlessInDebt } of legs) {
      if (customerId !== undefined && unlessInDebt) withAllWallets.add(customerId);
      if (customerId !== undefined) customerIds.add(customerId);
      currencies.add(currency);
    }
  }
  return {
    sql: skipLocked ? LOCK_FREE_WALLETS : LOCK_WALLETS,
    parameters: [[...customerIds], [...currencies], [...withAllWallets]],
  };
}

/** Keeps these advisory locks apart from any other use in the same database. */
const POSTING_LOCKS = 7004;

const LOCK_POSTINGS = `
  select count(pg_advisory_xact_lock(${POSTING_LOCKS}, key)), date_trunc('milliseconds', clock_timestamp()) as now
  from (select distinct hashtext(id) as key from unnest($1::text[]) as id order by 1) as keys`;

/**
 * Two commands for one transaction meet at its wallets' locks. One that may have no wallet needs a lock of its own.
 * It also reads the time, which all entries of the batch share: the books then sum to zero at every moment.
 */
export function lockPostings(commands: PostingCommand[]): Statement<{ now: Date }> {
  const walletless = commands.filter(({ legs }) =>
    legs.every(({ account, orSuspense }) => account ?? orSuspense),
  );
  return { sql: LOCK_POSTINGS, parameters: [walletless.map(({ transactionId }) => transactionId)] };
}

/** A posting of formats 1 and 2 has its time only in its entries, which are among their wallet's latest. */
const READ_POSTINGS = `
  select transaction_id as "transactionId", sender_wallet_id as "senderWalletId",
    receiver_wallet_id as "receiverWalletId", amount_minor as "amountMinor", currency, state, refusal,
    legs, held_minor as "heldMinor", is_forced as "isForced",
    case when state = 'Posted' then coalesce(
      posted_at,
      (select created_at from wallet.system_entries where transaction_id = postings.transaction_id limit 1),
      (select created_at from wallet.entries where wallet_id = sender_wallet_id and transaction_id = postings.transaction_id
        order by position desc limit 1)
    ) end as "postedAt"
  from wallet.postings where transaction_id = any($1)`;

export function readPostings(commands: PostingCommand[]): Statement<PostingRow> {
  return { sql: READ_POSTINGS, parameters: [commands.map(({ transactionId }) => transactionId)] };
}

const LABELS = { type: 'text', description: 'text', counterpartyCustomerNumber: 'text', reference: 'text' };
const LABEL_COLUMNS = 'type, description, counterparty_customer_number, reference';
const STATE = {
  state: 'text',
  refusal: 'jsonb',
  legs: 'jsonb',
  heldMinor: 'bigint',
  isForced: 'boolean',
  postedAt: 'timestamptz',
};
const STATE_COLUMNS = 'state, refusal, legs, held_minor, is_forced, posted_at';

const wallets = new RowShape<LockedWallet>({
  id: 'uuid',
  balanceMinor: 'numeric',
  heldMinor: 'numeric',
  shortfallMinor: 'numeric',
  entryCount: 'bigint',
});
const entries = new RowShape<LedgerDraft['entries'][number]>({
  id: 'uuid',
  walletId: 'uuid',
  position: 'bigint',
  transactionId: 'uuid',
  amountMinor: 'bigint',
  balanceAfterMinor: 'numeric',
  isForced: 'boolean',
  ...LABELS,
});
const systemEntries = new RowShape<LedgerDraft['systemEntries'][number]>({
  transactionId: 'uuid',
  account: 'text',
  amountMinor: 'bigint',
  currency: 'text',
  ...LABELS,
});
const postings = new RowShape<PostingRow>({
  transactionId: 'uuid',
  senderWalletId: 'uuid',
  receiverWalletId: 'uuid',
  amountMinor: 'bigint',
  currency: 'text',
  ...STATE,
});
const holdEnds = new RowShape<PostingRow>({ transactionId: 'uuid', senderWalletId: 'uuid', ...STATE });
const changedWallet = wallets.byKey('id');
const endedHold = holdEnds.byKey('transaction_id');

const UPDATE_WALLETS = `
  update wallet.wallets set (balance_minor, held_minor, shortfall_minor, entry_count) = ${changedWallet.sentRow}
  where ${changedWallet.isSent}`;
const INSERT_ENTRIES = `
  insert into wallet.entries
    (id, wallet_id, position, transaction_id, amount_minor, balance_after_minor, is_forced, ${LABEL_COLUMNS}, created_at)
  ${entries.select}, ${entries.nextParameter}::timestamptz`;
const INSERT_SYSTEM_ENTRIES = `
  insert into wallet.system_entries (transaction_id, account, amount_minor, currency, ${LABEL_COLUMNS}, created_at)
  ${systemEntries.select}, ${systemEntries.nextParameter}::timestamptz`;
const END_HOLDS = `
  update wallet.postings set (sender_wallet_id, ${STATE_COLUMNS}) = ${endedHold.sentRow} where ${endedHold.isSent}`;
const INSERT_POSTINGS = `
  insert into wallet.postings
    (transaction_id, sender_wallet_id, receiver_wallet_id, amount_minor, currency, ${STATE_COLUMNS})
  ${postings.select}`;

export function writeDraft(draft: LedgerDraft): Statement[] {
  const time = draft.now.toISOString();
  return [
    ...ifAny(UPDATE_WALLETS, wallets, [...draft.changedWallets]),
    ...ifAny(INSERT_ENTRIES, entries, draft.entries, time),
    ...ifAny(INSERT_SYSTEM_ENTRIES, systemEntries, draft.systemEntries, time),
    ...ifAny(END_HOLDS, holdEnds, [...draft.endedHolds]),
    ...ifAny(INSERT_POSTINGS, postings, [...draft.newPostings]),
  ];
}

function ifAny<Row extends object>(
  sql: string,
  shape: RowShape<Row>,
  rows: Row[],
  ...more: string[]
): Statement[] {
  return rows.length > 0 ? [{ sql, parameters: [...shape.parameters(rows), ...more] }] : [];
}
