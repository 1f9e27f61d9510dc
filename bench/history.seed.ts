import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FundedProduct } from './funded.product';
import type { Caller } from './load/wrk.load';

const CATCH_UP_WITHIN_MS = 600_000;

/** A version 7 id for a moment. */
const ID_AT = `
  create function pg_temp.id_at(moment timestamptz) returns uuid language sql as $$
    select (lpad(to_hex((extract(epoch from moment) * 1000)::bigint), 12, '0') || '7'
      || right(replace(gen_random_uuid()::text, '-', ''), 19))::uuid $$;`;

/**
 * Half are from the 91 days before, and half from the last hour. Half of the transfers go to the busy customer, who is
 * party 0 and also sends one in twenty.
 */
function plan(count: number, customers: Caller[]): string {
  const busyNumber = customers[0]?.customerNumber ?? '';
  // With 100 or 1,000 customers this is a prime, so who takes part does not repeat with the kinds of transaction.
  const others = customers.length - 3;
  return `
    create temp table parties as
    select row_number() over (order by customer_number <> '${busyNumber}') - 1 as n,
      customers.id, customer_number, identity_id, wallets.id as wallet_id
    from customer.customers join wallet.wallets on customer_id = customers.id;

    create temp table plan as
    select n, pg_temp.id_at(at) as id, at, type, status, 1 + n * 7919 % 5000 as amount_minor,
      case when type = 'Transfer' and n % 3 = 0 then 25 end as fee_minor, is_diverted,
      case when n % 20 = 19 then 0 when type <> 'Deposit' then 1 + n % ${others} end as sender,
      case when type = 'Withdrawal' or is_diverted then null when n % 4 < 2 then 0 else 1 + (n + 1) % ${others} end as receiver
    from generate_series(1::bigint, ${count}) as n, lateral (select
      date_trunc('milliseconds', now() - interval '4 minutes' - case when n * 2 > ${count}
        then interval '2 hours' * (1 - n / ${count}.0)
        else interval '1 hour' + interval '182 days' * (0.5 - n / ${count}.0) end) as at,
      case when n % 20 = 0 then 'Deposit' when n % 100 = 1 then 'Withdrawal' else 'Transfer' end as type,
      case when n % 50 = 3 then 'Failed' when n % 1000 = 7 or n % 5000 = 20 then 'InReview'
        when n % 2000 = 101 then 'Processing' else 'Completed' end as status,
      n % 500 = 40 as is_diverted
    ) as kind;
    analyze parties, plan;

    create temp view planned as
    select plan.*, payer.id as sender_id, payer.customer_number as sender_number, payer.wallet_id as sender_wallet_id,
      coalesce(payer.identity_id, 'officer') as caller_id,
      payee.id as receiver_id, payee.customer_number as receiver_number, payee.wallet_id as receiver_wallet_id
    from plan left join parties as payer on payer.n = sender left join parties as payee on payee.n = receiver;`;
}

const TRANSACTIONS = `
  insert into transaction.transactions (id, created_at, completed_at, next_attempt_at, type, status, currency, amount_minor,
    fee_minor, sender_id, sender_customer_number, receiver_id, receiver_customer_number, caller_id, idempotency_key,
    ip_address, description, reference, destination, needs_approval, rule_id, failure_code,
    on_refusal, suspense_reason, diverted_minor)
  select id, at, case when status = 'Completed' then at end, null, type, status, 'USD', amount_minor,
    fee_minor, sender_id, sender_number, receiver_id, receiver_number, caller_id, id,
    '198.51.100.' || n % 250, 'Order ' || n, case when type = 'Deposit' then 'bank-' || n end,
    case when type = 'Withdrawal' then 'DE89370400440532013000' end, type = 'Deposit' and status = 'InReview',
    case when type = 'Transfer' and status <> 'Completed' then (select id from fraud.rules order by id limit 1) end,
    case when status = 'Failed' then 'fraud_declined' end,
    case when is_diverted then 'Suspense' end, case when is_diverted then 'receiver_not_found' end,
    case when is_diverted then amount_minor end
  from planned order by n;

  insert into transaction.audit (id, action, subject_id, caller_id, caller_name, roles, request_id, after, created_at)
  select id, 'transaction.deposit', id, caller_id, caller_id, '{wf-officer}', id, to_jsonb(planned), at
  from planned where type = 'Deposit';

  insert into transaction.payment_requests (id, created_at, status, requester_id, requester_customer_number,
    asked_customer_number, payer_customer_number, amount_minor, currency)
  select id, at, case when n % 20000 in (9, 19) then 'Open' else 'Declined' end, receiver_id, receiver_number,
    sender_number, sender_number, amount_minor, 'USD'
  from planned where n % 40 in (9, 19);`;

const LEDGER = `
  create temp view legs as
  select n, id, at, status, place, case when planned.type = 'Deposit' then 'bank-' || n end as reference, leg.*
  from planned, lateral (values (1), (2), (3), (4)) as places (place), lateral (select
    case when place in (1, 3) then sender_wallet_id when place = 2 then receiver_wallet_id end as wallet_id,
    case when place = 4 then 'Fees' when place = 2 and is_diverted then 'Suspense'
      when (place = 1 and sender is null) or (place = 2 and receiver is null) then 'Settlement' end as account,
    (array[-amount_minor, amount_minor, -fee_minor, fee_minor])[place] as minor,
    case when place > 2 then 'Fee' else type end as type
  ) as leg
  where leg.minor is not null and status <> 'Failed';

  insert into wallet.postings (transaction_id, sender_wallet_id, receiver_wallet_id, amount_minor, currency, state,
    held_minor, legs)
  select id, sender_wallet_id, receiver_wallet_id, amount_minor + coalesce(fee_minor, 0), 'USD',
    case status when 'Completed' then 'Posted' when 'InReview' then 'Held' else 'Committed' end,
    case when sender is null and status <> 'Completed' then 0 end, listed
  from planned left join (
    select id, jsonb_agg(jsonb_build_object('walletId', wallet_id, 'account', account, 'currency', 'USD',
      'amountMinor', minor::text) order by place) as listed
    from legs where n in (select n from plan where fee_minor is not null or is_diverted) group by id
  ) as many using (id)
  where status <> 'Failed';

  insert into wallet.entries (wallet_id, position, transaction_id, amount_minor, balance_after_minor, created_at, type, description, reference)
  select wallet_id, entry_count + row_number() over earlier, legs.id, minor, balance_minor + sum(minor) over earlier,
    at, type, 'Order ' || n, reference
  from legs join wallet.wallets on wallets.id = wallet_id where legs.status = 'Completed'
  window earlier as (partition by wallet_id order by n, place) order by n;

  insert into wallet.system_entries (transaction_id, account, currency, amount_minor, created_at, type, description, reference)
  select id, account, 'USD', minor, at, type, 'Order ' || n, reference from legs where account is not null and status = 'Completed';

  update wallet.wallets set (entry_count, balance_minor) = (
    select position, balance_after_minor from wallet.entries where wallet_id = wallets.id order by position desc limit 1
  );
  update wallet.wallets set held_minor = held from (
    select sender_wallet_id, sum(amount_minor) as held from wallet.postings where state <> 'Posted' group by 1
  ) as holds where sender_wallet_id = id;`;

/** One for every ten transactions, each with an empty wallet. */
export const QUIET_CUSTOMERS = `
  with added as (
    insert into customer.customers (id, customer_number, email, identity_id, first_name, last_name, status,
      unfinished_since, login_checked_at, created_at)
    select id, 'quiet-' || n, 'quiet' || n || '@example.com', id, 'Quiet', 'Customer' || n, 'Active', null, now(), at
    from plan where n % 10 = 0
    returning id, created_at
  ), owners as (insert into wallet.owners select id, id, 1 from added)
  insert into wallet.wallets (id, customer_id, currency, created_at) select id, id, 'USD', created_at from added;`;

/** The webhook is inactive, so nothing is ever sent to it. */
export const DELIVERIES = `
  with head as (
    update events.head set position = position + (select count(*) from plan) returning position - (select count(*) from plan) as last
  ), told as (
    insert into events.events (position, id, timestamp, stored_at, is_payment, type, data)
    select last + n, id, at, now(), type <> 'Transfer', 'transaction.completed', json_build_object('id', id) from head, plan
    returning position
  ), webhook as (
    insert into events.webhooks (id, url, types, is_active, secret, position, created_at)
    values (pg_temp.id_at(now()), 'https://webhook.invalid', '{}', false, '', 0, now()) returning id
  )
  insert into events.deliveries (webhook_id, position, status, next_attempt_at)
  select id, position, 'Delivered', null from webhook, told;`;

/** What the table's trigger would have told the bank module. */
export const BANK_NEWS = `
  insert into transaction.bank_news (id) select id from plan where type <> 'Transfer' order by n;`;

/** They know nothing of the past that was just added. The product's own workers make them again. */
const FORGET_SUMS = `
  lock table wallet.checkpoints;
  delete from wallet.checkpoints;
  update transaction.summing set summed_before_ms = 0;
  delete from transaction.daily_totals;`;

/** No transaction is left to sum, and no account has entries enough for another checkpoint. */
const HAS_CAUGHT_UP = `
  select (select transaction.time_ms_of(id) from transaction.transactions where created_at < now() - interval '3 minutes' order by id desc limit 1)
      < (select summed_before_ms from transaction.summing)
    
    and not exists (
      select from unnest('{Settlement,Fees}'::text[]) as name, lateral (
        select from wallet.system_entries where account = name and currency = 'USD'
          and created_at > (select coalesce(max(at), '-infinity') from wallet.checkpoints where account = name)
          and created_at < now() - interval '3 minutes'
        order by created_at offset 1000 limit 1
      ) as beyond
    )`;

/**
 * Gives a product a past of `count` transactions by SQL, far sooner than requests could, and waits until its workers
 * have summed and sealed them. It turns triggers and foreign keys off for speed, and `verify` judges the result.
 */
export async function seedHistory(product: FundedProduct, count: number, ...more: string[]): Promise<void> {
  console.error(`  storing ${count} transactions`);
  await product.sql(
    [
      "set session_replication_role = replica; set work_mem = '256MB'; set temp_buffers = '256MB'; set jit = off;",
      ID_AT,
      plan(count, product.customers),
      TRANSACTIONS,
      LEDGER,
      ...more,
      FORGET_SUMS,
    ].join('\n'),
  );
  // Without these marks, the product seals what it finds, as after an upgrade.
  const dir = join(product.sandbox.dir, '.wallet-dev/seals');
  const marks = readdirSync(dir)
    .filter((name) => name.startsWith('old-rows-sealed'))
    .map((name) => join(dir, name));
  for (const mark of marks) rmSync(mark);
  await product.sql('vacuum analyze');
  const giveUpAtMs = performance.now() + CATCH_UP_WITHIN_MS;
  while (!marks.every((mark) => existsSync(mark)) || !(await product.sql(HAS_CAUGHT_UP))) {
    if (performance.now() > giveUpAtMs) throw new Error('The workers have not caught up in ten minutes.');
    await sleep(250);
  }
  await product.sql('checkpoint');
}
