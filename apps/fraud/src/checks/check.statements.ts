import type { Judgement } from '@app/contracts';
import { RowShape, type Statement } from '@app/platform';
import type { CheckRow } from '../fraud.tables';
import type { Payment } from '../kinds/kind.definition';
import type { RuleSet } from '../rules/rule.set';
import { activityKey, type WindowRow } from './sender.activity';

/** Keeps these advisory locks apart from any other use in the same database. */
const SENDER_LOCKS = 7002;

const LOCK_SENDERS = `
  select count(pg_advisory_xact_lock(${SENDER_LOCKS}, key))
  from (select distinct hashtext(id) as key from unnest($1::text[]) as id order by 1) as keys`;

const LOCK_FREE_SENDERS = `
  select id as "busyId" from unnest($1::text[]) as id
  where not pg_try_advisory_xact_lock(${SENDER_LOCKS}, hashtext(id))`;

/** Until the transaction ends. They are taken in a fixed order, so that no two batches wait for each other. */
export function lockSenders(transfers: Payment[], skipLocked: boolean): Statement<{ busyId?: string }> {
  const ids = transfers.map(({ customer }) => customer.id);
  return { sql: skipLocked ? LOCK_FREE_SENDERS : LOCK_SENDERS, parameters: [ids] };
}

const READ_JUDGEMENTS = `
  select transaction_id as "transactionId", verdict, rule_id as "ruleId"
  from fraud.checks where transaction_id = any($1)`;

export function readJudgements(transactionIds: string[]): Statement<Judgement & { transactionId: string }> {
  return { sql: READ_JUDGEMENTS, parameters: [transactionIds] };
}

const senders = new RowShape<Record<'key' | 'id' | 'code' | 'checked', string>>({
  key: 'text',
  id: 'uuid',
  code: 'text',
  checked: 'text',
});

const lastCheckBy = (timeMs: string): string => `
  select checked_at_ms, running_count, running_amount_minor from fraud.checks
  where (sender_id, currency, type) = (s.id, s.code, s.checked) and checked_at_ms <= ${timeMs} and running_count is not null
  order by checked_at_ms desc, running_count desc limit 1`;

/** How far back among a sender's checks `dropFailed` reaches, since it must rewrite all later ones. */
const DROPPABLE_CHECKS = 1_000;

/** Windows are measured on the database's clock, which all replicas share. */
const NOW_MS = "floor(date_part('epoch', statement_timestamp()) * 1000)::bigint";

const readWindowsSql = (endMs: string, untilMs: string): string => `
  select s.key, window_ms as "windowMs", ${endMs} as "nowMs",
    coalesce(last.checked_at_ms, 0) as "lastAtMs",
    coalesce(last.running_count, 0) as "runningCount",
    coalesce(last.running_amount_minor, 0) as "runningAmountMinor",
    coalesce(last.running_count, 0) - coalesce(before.running_count, 0) - failed.count as count,
    coalesce(last.running_amount_minor, 0) - coalesce(before.running_amount_minor, 0) - failed.total as "amountMinor",
    failed.droppable
  from (${senders.select}) as s
  left join lateral (${lastCheckBy(untilMs)}) as last on true
  cross join unnest($5::bigint[]) as window_ms
  left join lateral (${lastCheckBy(`${endMs} - window_ms`)}) as before on true
  cross join lateral (
    select count(*), coalesce(sum(amount_minor), 0) as total,
      count(*) filter (where running_count > last.running_count - ${DROPPABLE_CHECKS}) as droppable
    from fraud.checks
    where (sender_id, currency, type) = (s.id, s.code, s.checked) and has_failed and running_amount_minor is not null
      and checked_at_ms > ${endMs} - window_ms and checked_at_ms <= ${untilMs}
  ) as failed`;

const READ_WINDOWS_NOW = readWindowsSql(`(select ${NOW_MS})`, String(Number.MAX_SAFE_INTEGER));
const READ_WINDOWS_THEN = readWindowsSql('$6::bigint', '$6::bigint');

/**
 * The totals of the transfers' senders, in windows that end now, or else at `atMs`. It costs the same however
 * many transfers a sender has completed.
 */
export function readWindows(transfers: Payment[], rules: RuleSet, atMs?: number): Statement<WindowRow> {
  const { windowsMs } = rules;
  const rows = transfers.flatMap((each) =>
    rules.countedWith(each.type).map((type) => ({
      key: activityKey(each, type),
      id: each.customer.id,
      code: each.currency,
      checked: type,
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
  where (sender_id, currency, type) = ($1, $2, $4) and checked_at_ms > $3 and running_count is not null`;

/**
 * Time and running totals must rise together. Checks that a fast clock dated in the future were made by now at the
 * latest, so they are moved there, and leave their windows as the clock goes on.
 */
export function redateChecks({ senderId, currency, type, checkedAtMs }: CheckRow): Statement {
  return { sql: REDATE_CHECKS, parameters: [senderId, currency, checkedAtMs, type] };
}

const checks = new RowShape<CheckRow>({
  transactionId: 'uuid',
  senderId: 'uuid',
  amountMinor: 'bigint',
  checkedAtMs: 'bigint',
  runningCount: 'bigint',
  runningAmountMinor: 'numeric',
  currency: 'text',
  type: 'text',
  verdict: 'text',
  ruleId: 'uuid',
});

const INSERT_CHECKS = `
  insert into fraud.checks (transaction_id, sender_id, amount_minor, checked_at_ms,
    running_count, running_amount_minor, currency, type, verdict, rule_id)
  ${checks.select}`;

export function insertChecks(rows: CheckRow[]): Statement {
  return { sql: INSERT_CHECKS, parameters: checks.parameters(rows) };
}

const FAIL_CHECKS = `
  update fraud.checks set has_failed = true
  where transaction_id = any(array(
    select transaction_id from fraud.checks
    where transaction_id = any($1) and verdict <> 'Decline' and not has_failed
    order by transaction_id for no key update
  ))`;

export function failChecks(transactionIds: string[]): Statement {
  return { sql: FAIL_CHECKS, parameters: [transactionIds] };
}

/** Rows are locked in the same order as by `failChecks`. A check that is dropped has no running totals. */
const DROP_FAILED = `
  with affected as (
    select transaction_id from (select unnest($1::uuid[]) as id, unnest($2::text[]) as code, unnest($3::text[]) as checked) as s, lateral (
      select *, min(running_count) filter (where has_failed) over () as first_failed from (
        select transaction_id, running_count, has_failed from fraud.checks
        where (sender_id, currency, type) = (s.id, s.code, s.checked) and running_count is not null
        order by checked_at_ms desc, running_count desc limit ${DROPPABLE_CHECKS}
      ) as latest
    ) as marked
    where running_count >= first_failed
  ), locked as (
    select * from fraud.checks where transaction_id = any(array(select transaction_id from affected))
    order by transaction_id for no key update
  ), dropped as (
    select transaction_id as id, has_failed as is_dropped,
      count(*) filter (where has_failed) over so_far as count,
      sum(amount_minor) filter (where has_failed) over so_far as total
    from locked window so_far as (partition by sender_id, currency, type order by running_count)
  )
  update fraud.checks set (running_count, running_amount_minor) = (
    select case when not is_dropped then running_count - count end,
      case when not is_dropped then running_amount_minor - total end
    from dropped where id = checks.transaction_id
  )
  where transaction_id = any(array(select id from dropped where count > 0))`;

/**
 * A window's totals subtract its failed checks one by one, so a sender who is refused again and again would slow
 * every batch that they are in. This takes such checks out of the running totals for good. It needs the senders' locks.
 */
export function dropFailed(latest: CheckRow[]): Statement {
  return {
    sql: DROP_FAILED,
    parameters: (['senderId', 'currency', 'type'] as const).map((name) => latest.map((each) => each[name])),
  };
}
