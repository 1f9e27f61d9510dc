import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';
const MAY_CROSS_THE_BANK = "type in ('Deposit', 'Withdrawal', 'Reversal', 'OwnFunds')";

export const bank: IndexedMigration = {
  sql: `
    alter table ${TABLE} add to_account text, add bank_line_id uuid, add bank_reference text collate "C",
      add payer_name text, add payer_account text, add payee_name text, add payee_bic text,
      add payout_file_id uuid, add is_handed_over boolean not null default false, add failure_request jsonb;

    create table transaction.payout_files (id uuid primary key);

    create table transaction.allowances (
      id uuid primary key,
      caller_id text collate "C" not null,
      currency text not null,
      amount_minor numeric not null,
      created_at timestamptz not null
    );
    create index on transaction.allowances (caller_id, created_at);

    -- What the bank module has yet to hear of. Ids are not in commit order, so a cursor would miss some.
    create table transaction.bank_news (id uuid not null, position bigint generated always as identity);
    insert into transaction.bank_news (id) select id from ${TABLE} where ${MAY_CROSS_THE_BANK};
    alter table transaction.bank_news add primary key (id), add unique (position);

    create function transaction.tell_bank() returns trigger language plpgsql as $$
    begin
      insert into transaction.bank_news (id) values (new.id) on conflict (id) do update set position = default;
      return null;
    end $$;
    create trigger tell_bank after insert or update of status, payout_file_id on ${TABLE}
      for each row when (new.${MAY_CROSS_THE_BANK}) execute function transaction.tell_bank();`,
  indexes: {
    transactions_deposits: { on: `${TABLE} (amount_minor, receiver_id) where type = 'Deposit'` },
    transactions_bank_reference: { on: `${TABLE} (lower(bank_reference)) where bank_reference is not null` },
    transactions_payout_file: { on: `${TABLE} (payout_file_id) where payout_file_id is not null` },
  },
};
