import { type RawBuilder, sql } from 'kysely';
import { NIL } from 'uuid';

/** A place in a system account's entries, which are in the order of their times and then of their transactions. */
export interface Place {
  time: Date | 'infinity';
  transactionId: string;
}

export interface Total {
  currency: string;
  balanceMinor: bigint;
}

/** The place that follows all entries up to a moment, or all that there are. */
export function placeAfter(moment?: Date): Place {
  return { time: moment ? new Date(moment.getTime() + 1) : 'infinity', transactionId: NIL };
}

/** Checkpoints are made and trusted only this far back, so that a clock which is set back adds no entry behind one. */
export const SETTLED_UNTIL = sql`now() - interval '2 minutes'`;

/** Defines `books`: each account and currency that has entries. It hops along the index from one to the next. */
export const WITH_BOOKS = sql`
  with recursive books as (
    (select account, currency from wallet.system_entries order by 1, 2 limit 1)
    union all
    select next.* from books, lateral (
      select account, currency from wallet.system_entries
      where (account, currency) > (books.account, books.currency) order by 1, 2 limit 1
    ) as next
  )`;

/** Whether a row of entries or of checkpoints belongs to the row of `books`. */
export const OF_BOOK = sql`account = books.account and currency = books.currency`;

export function isBefore({ time, transactionId }: Place): RawBuilder<boolean> {
  return sql`(created_at, transaction_id) < (${time}::timestamptz, ${transactionId}::uuid)`;
}

/** The balance of the row of `books` before a place: the last checkpoint, and the few entries since. */
export function balanceBefore(place: Place): RawBuilder<bigint> {
  return sql`(
    select coalesce(checkpoint.balance_minor, 0) + (
      select coalesce(sum(amount_minor), 0) from wallet.system_entries
      where ${OF_BOOK} and created_at > coalesce(checkpoint.at, '-infinity') and ${isBefore(place)}
    )
    from (select) as always left join (
      select at, balance_minor from wallet.checkpoints
      where ${OF_BOOK} and at < least(${place.time}::timestamptz, ${SETTLED_UNTIL}) order by at desc limit 1
    ) as checkpoint on true
  )`;
}

/**
 * What wallets lack to reach zero, by currency, now or at a moment. A wallet's balance at a moment is that of the
 * entry whose successor came later, and few entries leave a debt.
 */
export function debtsAt(moment?: Date): RawBuilder<Total> {
  const inDebt = moment
    ? sql`
      select distinct on (wallet_id) currency, balance_after_minor as balance_minor
      from wallet.entries as entry join wallet.wallets on wallets.id = wallet_id
      where balance_after_minor < 0 and entry.created_at <= ${moment} and coalesce((
        select created_at > ${moment} from wallet.entries where wallet_id = entry.wallet_id and position = entry.position + 1
      ), true)
      order by wallet_id, position desc`
    : sql`select currency, balance_minor from wallet.wallets where shortfall_minor > 0 and balance_minor < 0`;
  return sql`select currency, -sum(balance_minor) as balance_minor from (${inDebt}) as in_debt group by 1`;
}
