import { type Kysely, sql } from 'kysely';
import { formatAmount } from '@app/money';
import { SETTLED_UNTIL } from '../accounts/account.statements';
import type { WalletTables } from '../wallet.tables';
import type { LedgerProblem } from './reconciliation.dto';

const MAX_PROBLEMS_PER_CHECK = 1_000;

type Snapshot = Kysely<WalletTables>;

export const LEDGER_CHECKS = [currencies, balances, runningBalances, holds, postings, checkpoints, statuses];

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
      select sender_wallet_id, sum(coalesce(held_minor, amount_minor)) as total
      from wallet.postings where state in ('Held', 'Committed') group by 1
    ) as p on sender_wallet_id = id
    where held_minor <> coalesce(total, 0)
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map((row) => differing('hold_mismatch', row, 'a hold of', 'its open transactions'));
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

/** Each posted transaction has exactly its legs, and no entry exists without one. */
async function postings(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{ transactionId: string }>`
    select distinct transaction_id
    from (
      select transaction_id, coalesce(leg.wallet_id::text, 'Settlement') as place, leg.amount_minor, 1 as expected
      from wallet.postings,
        lateral (values (sender_wallet_id, -amount_minor), (receiver_wallet_id, amount_minor))
          as leg(wallet_id, amount_minor)
      where state = 'Posted' and legs is null
      union all
      select transaction_id, coalesce("walletId", account), sum("amountMinor"), 1
      from wallet.postings,
        rows from (jsonb_to_recordset(legs) as ("walletId" text, account text, currency text, "amountMinor" bigint))
          with ordinality as leg
      where state = 'Posted' and legs is not null
      -- Legs in one system account share an entry.
      group by transaction_id, "walletId", account, leg.currency, case when account is null then ordinality end
      union all
      select transaction_id, wallet_id::text, amount_minor, -1 from wallet.entries
      union all
      select transaction_id, account, amount_minor, -1 from wallet.system_entries
    ) as legs
    group by transaction_id, place, amount_minor having sum(expected) <> 0
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map(({ transactionId }) => ({
    kind: 'posting_mismatch',
    transactionId,
    detail: `The entries of transaction ${transactionId} are not the legs of its posting.`,
  }));
}

/** Each entry's position and balance follow from those before it, and the wallet has counted them all. */
async function runningBalances(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{
    walletId: string;
    currency: string;
    stored: bigint;
    found: bigint;
    wrongAt: bigint | null;
  }>`
    select id as wallet_id, currency, entry_count as stored, coalesce(found, 0) as found, wrong_at
    from wallet.wallets
    left join (
      select wallet_id, count(*) as found, min(position) filter (where is_wrong) as wrong_at
      from (
        select wallet_id, position,
          position <> row_number() over earlier or balance_after_minor <> sum(amount_minor) over earlier as is_wrong
        from wallet.entries window earlier as (partition by wallet_id order by position)
      ) as judged
      group by 1
    ) as e on wallet_id = id
    where wrong_at is not null or entry_count <> coalesce(found, 0)
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map(({ walletId, currency, stored, found, wrongAt }) => ({
    kind: 'entry_mismatch',
    currency,
    walletId,
    detail:
      wrongAt === null
        ? `Wallet ${walletId} has counted ${stored} entries, but has ${found}.`
        : `Wallet ${walletId} has a running balance or a position that is wrong at its entry ${wrongAt}.`,
  }));
}

async function checkpoints(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{ account: string; currency: string; at: Date }>`
    select account, currency, min(at) as at
    from (
      select account, currency, at, balance_minor - lag(balance_minor, 1, 0::numeric) over book as change_minor,
        lag(at, 1, '-infinity'::timestamptz) over book as since
      from wallet.checkpoints where at <= ${SETTLED_UNTIL}
      window book as (partition by account, currency order by at)
    ) as step
    where change_minor <> (
      select coalesce(sum(amount_minor), 0) from wallet.system_entries
      where account = step.account and currency = step.currency and created_at > since and created_at <= at
    )
    group by 1, 2`.execute(db);
  return rows.map(({ account, currency, at }) => ({
    kind: 'checkpoint_mismatch',
    currency,
    detail: `The checkpoint of ${account} in ${currency} at ${at.toISOString()} is not the sum of its entries.`,
  }));
}

/** A wallet that is not closed is frozen exactly while a restriction covers it. */
async function statuses(db: Snapshot): Promise<LedgerProblem[]> {
  const { rows } = await sql<{ walletId: string; currency: string; status: string }>`
    select id as wallet_id, currency, status from wallet.wallets
    where status <> 'Closed' and (status = 'Frozen') <> exists (
      select from wallet.restrictions
      where customer_id = wallets.customer_id and coalesce(wallet_id, wallets.id) = wallets.id and lifted_at is null
    )
    limit ${MAX_PROBLEMS_PER_CHECK}`.execute(db);
  return rows.map(({ walletId, currency, status }) => ({
    kind: 'status_mismatch',
    currency,
    walletId,
    detail: `Wallet ${walletId} is ${status}, but ${status === 'Frozen' ? 'no' : 'a'} restriction covers it.`,
  }));
}
