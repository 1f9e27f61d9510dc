import { CHECKED_TYPES, type Judgement } from '@app/contracts';
import { RowShape, type Statement } from '@app/platform';
import type { CheckRow } from '../fraud.tables';
import type { Transfer } from '../rules/rule.kinds';
import type { RuleSet } from '../rules/rule.set';
import { activityKey, seriesOf, type WindowRow } from './sender.activity';

/** Keeps these advisory locks apart from any other use in the same database. */
const SENDER_LOCKS = 7002;

const LOCK_SENDERS = `
  select count(pg_advisory_xact_lock(${SENDER_LOCKS}, key))
  from (select distinct hashtext(id) as key from unnest($1::text[]) as id order by 1) as keys`;

const LOCK_FREE_SENDERS = `
  select id as "busyId" from unnest($1::text[]) as id
  where not pg_try_advisory_xact_lock(${SENDER_LOCKS}, hashtext(id))`;

/** Until the transaction ends. They are taken in a fixed order, so that no two batches wait for each other. */
export function lockSenders(transfers: Transfer[], skipLocked: boolean): Statement<{ busyId?: string }> {
  const ids = transfers.map(({ sender }) => sender.id);
  return { sql: skipLocked ? LOCK_FREE_SENDERS : LOCK_SENDERS, parameters: [ids] };
}

const READ_JUDGEMENTS = `
  select transaction_id as "transactionId", verdict, rule_id as "ruleId"
  from fraud.checks where transaction_id = any($1)`;

export function readJudgements(transactionIds: string[]): Statement<Judgement & { transactionId: string }> {
  return { sql: READ_JUDGEMENTS, parameters: [transactionIds] };
}

const senders = new RowShape<Record<'key' | 'id' | 'code', string>>({
  key: 'text',
  id: 'uuid',
  code: 'text',
});

const lastCheckBy = (timeMs: string): string => `
  select checked_at_ms, running_count, running_amount_minor from fraud.checks
  where sender_id = s.id and currency = s.code and checked_at_ms <= ${timeMs} and running_count is not null
  order by checked_at_ms desc, running_count desc limit 1`;

/** Windows are measured on the database's clock, which all replicas share. */
const NOW_MS = "floor(date_part('epoch', statement_timestamp()) * 1000)::bigint";

const readWindowsSql = (endMs: string, untilMs: string): string => `
  select s.key, window_ms as "windowMs", ${endMs} as "nowMs",
    coalesce(last.checked_at_ms, 0) as "lastAtMs",
    coalesce(last.running_count, 0) as "runningCount",
    coalesce(last.running_amount_minor, 0) as "runningAmountMinor",
    coalesce(last.running_count, 0) - coalesce(before.running_count, 0) - failed.count as count,
    coalesce(last.running_amount_minor, 0) - coalesce(before.running_amount_minor, 0) - failed.total as "amountMinor"
  from (${senders.select}) as s
  left join lateral (${lastCheckBy(untilMs)}) as last on true
  cross join unnest($4::bigint[]) as window_ms
  left join lateral (${lastCheckBy(`${endMs} - window_ms`)}) as before on true
  cross join lateral (
    select count(*), coalesce(sum(amount_minor), 0) as total from fraud.checks
    where sender_id = s.id and currency = s.code and is_discounted
      and checked_at_ms > ${endMs} - window_ms and checked_at_ms <= ${untilMs}
  ) as failed`;

const READ_WINDOWS_NOW = readWindowsSql(`(select ${NOW_MS})`, String(Number.MAX_SAFE_INTEGER));
const READ_WINDOWS_THEN = readWindowsSql('$5::bigint', '$5::bigint');

/**
 * The totals of the transfers' senders, in windows that end now, or else at `atMs`. It costs the same however
 * many transfers a sender has completed.
 */
export function readWindows(
  transfers: Transfer[],
  { windowsMs, mixesTypes }: RuleSet,
  atMs?: number,
): Statement<WindowRow> {
  const rows = transfers.flatMap((each) =>
    (mixesTypes ? CHECKED_TYPES : [each.type]).map((type) => ({
      key: activityKey(each, type),
      id: each.sender.id,
      code: seriesOf(each.currency, type),
    })),
  );
  // With no window, an empty one still brings the running totals.
  const parameters = [...senders.parameters(rows), windowsMs.length > 0 ? windowsMs : [0]];
  return atMs === undefined
    ? { sql: READ_WINDOWS_NOW, parameters }
    : { sql: READ_WINDOWS_THEN, parameters: [...parameters, atMs] };
}

const REDATE_CHECKS = `
  update fraud.checks set checked_at_ms = $3
  where sender_id = $1 and currency = $2 and checked_at_ms > $3 and running_count is not null`;

/**
 * Time and running totals must rise together. Checks that a fast clock dated in the future were made by now at the
 * latest, so they are moved there, and leave their windows as the clock goes on.
 */
export function redateChecks({ senderId, series, checkedAtMs }: CheckRow): Statement {
  return { sql: REDATE_CHECKS, parameters: [senderId, series, checkedAtMs] };
}

const checks = new RowShape<CheckRow>({
  transactionId: 'uuid',
  senderId: 'uuid',
  amountMinor: 'bigint',
  checkedAtMs: 'bigint',
  runningCount: 'bigint',
  runningAmountMinor: 'numeric',
  series: 'text',
  verdict: 'text',
  ruleId: 'uuid',
});

const INSERT_CHECKS = `
  insert into fraud.checks (transaction_id, sender_id, amount_minor, checked_at_ms,
    running_count, running_amount_minor, currency, verdict, rule_id)
  ${checks.select}`;

export function insertChecks(rows: CheckRow[]): Statement {
  return { sql: INSERT_CHECKS, parameters: checks.parameters(rows) };
}

const DISCOUNT_CHECKS = `
  update fraud.checks set is_discounted = true
  where transaction_id = any(array(
    select transaction_id from fraud.checks
    where transaction_id = any($1) and verdict <> 'Decline' and not is_discounted
    order by transaction_id for no key update
  ))`;

export function discountChecks(transactionIds: string[]): Statement {
  return { sql: DISCOUNT_CHECKS, parameters: [transactionIds] };
}
