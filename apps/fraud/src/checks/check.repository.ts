import { type Kysely, sql } from 'kysely';
import type { Judgement } from '@app/contracts';
import { rowsOf } from '@app/platform';
import type { CheckRow, FraudTables } from '../fraud.tables';
import type { Transfer } from '../rules/rule.kinds';
import { SenderActivity } from './sender.activity';

type Db = Kysely<FraudTables>;

/** Keeps these advisory locks apart from any other use in the same database. */
const SENDER_LOCKS = 7002;

/** Until the transaction ends. They are taken in a fixed order, so that no two batches wait for each other. */
export async function lockSenders(db: Db, senderIds: string[]): Promise<void> {
  await sql`
    select count(pg_advisory_xact_lock(${sql.lit(SENDER_LOCKS)}, key))
    from (select distinct hashtext(id) as key from unnest(${senderIds}::text[]) as id order by 1) as keys`.execute(
    db,
  );
}

export async function readJudgements(db: Db, transactionIds: string[]): Promise<Map<string, Judgement>> {
  const { rows } = await sql<Judgement & { transactionId: string }>`
    select transaction_id, verdict, rule_id from fraud.checks where transaction_id = any(${transactionIds})`.execute(
    db,
  );
  return new Map(rows.map(({ transactionId, ...judgement }) => [transactionId, judgement]));
}

const senderRows = rowsOf<Record<'key' | 'id' | 'code', string>>({ key: 'text', id: 'uuid', code: 'text' });

interface WindowRow {
  key: string;
  windowMs: bigint;
  lastAtMs: bigint;
  runningCount: bigint;
  runningAmountMinor: bigint;
  count: bigint;
  amountMinor: bigint;
}

/**
 * The activity of the transfers' senders, in windows that end at `endMs`. Checks after `untilMs` are left out.
 * It costs the same however long a sender's history is.
 */
export async function readActivity(
  db: Db,
  transfers: Transfer[],
  windowsMs: number[],
  { endMs, untilMs }: { endMs: number; untilMs: number },
): Promise<(transfer: Transfer) => SenderActivity> {
  const keyOf = ({ sender, currency }: Transfer): string => sender.id + currency;
  const senders = transfers.map((each) => ({ key: keyOf(each), id: each.sender.id, code: each.currency }));
  const lastBy = (timeMs: unknown): unknown => sql`
    select checked_at_ms, running_count, running_amount_minor from fraud.checks
    where sender_id = s.id and currency = s.code and checked_at_ms <= ${timeMs} and running_count is not null
    order by checked_at_ms desc, running_count desc limit 1`;
  const startMs = sql`${endMs}::bigint - window_ms`;

  const { rows } = await sql<WindowRow>`
    select s.key, window_ms,
      coalesce(last.checked_at_ms, 0) as last_at_ms,
      coalesce(last.running_count, 0) as running_count,
      coalesce(last.running_amount_minor, 0) as running_amount_minor,
      coalesce(last.running_count, 0) - coalesce(before.running_count, 0) - failed.count as count,
      coalesce(last.running_amount_minor, 0) - coalesce(before.running_amount_minor, 0) - failed.total as amount_minor
    from ${senderRows(senders, 's')}
    left join lateral (${lastBy(untilMs)}) as last on true
    cross join unnest(${windowsMs.length > 0 ? windowsMs : [0]}::bigint[]) as window_ms
    left join lateral (${lastBy(startMs)}) as before on true
    cross join lateral (
      select count(*), coalesce(sum(amount_minor), 0) as total from fraud.checks
      where sender_id = s.id and currency = s.code and is_discounted
        and checked_at_ms > ${startMs} and checked_at_ms <= ${untilMs}
    ) as failed`.execute(db);

  const activities = new Map<string, SenderActivity>();
  for (const { key, windowMs, lastAtMs, runningCount, runningAmountMinor, count, amountMinor } of rows) {
    const running = { count: runningCount, amountMinor: runningAmountMinor };
    const activity = activities.get(key) ?? new SenderActivity(running, Math.max(endMs, Number(lastAtMs)));
    activity.windows.set(Number(windowMs), { count, amountMinor });
    activities.set(key, activity);
  }
  return (transfer) => activities.get(keyOf(transfer)) as SenderActivity;
}

const checkRows = rowsOf<CheckRow>({
  transactionId: 'uuid',
  senderId: 'uuid',
  amountMinor: 'bigint',
  checkedAtMs: 'bigint',
  runningCount: 'bigint',
  runningAmountMinor: 'numeric',
  currency: 'text',
  verdict: 'text',
  ruleId: 'uuid',
});

export async function insertChecks(db: Db, checks: CheckRow[]): Promise<void> {
  await sql`
    insert into fraud.checks (transaction_id, sender_id, amount_minor, checked_at_ms,
      running_count, running_amount_minor, currency, verdict, rule_id)
    select * from ${checkRows(checks, 'c')}`.execute(db);
}

export async function discountChecks(db: Db, transactionIds: string[]): Promise<void> {
  await sql`
    update fraud.checks set is_discounted = true
    where transaction_id in (
      select transaction_id from fraud.checks
      where transaction_id = any(${transactionIds}) and running_count is not null and not is_discounted
      order by transaction_id for no key update
    )`.execute(db);
}
