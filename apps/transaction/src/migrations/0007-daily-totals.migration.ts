export const dailyTotals = `
    -- The time inside a version 7 id.
    create function transaction.time_ms_of(id uuid) returns bigint language sql immutable parallel safe as
      $$ select ('x' || encode(substr(uuid_send(id), 1, 6), 'hex'))::bit(48)::bigint $$;

    -- The transactions from before summed_before_ms, but for the uncounted ones. A day is counted from 1970.
    create table transaction.daily_totals (
      currency text,
      day integer,
      type text,
      status text,
      count bigint not null,
      amount_minor numeric(38, 0) not null,
      fees_minor numeric(38, 0) not null,
      primary key (currency, day, type, status)
    );

    -- Those that had not ended when their time was summed, or that were stored after it was closed.
    create table transaction.uncounted (id uuid primary key);

    -- One row, which only the worker writes.
    create table transaction.summing (
      is_only boolean primary key default true check (is_only),
      closed_before_ms bigint not null default 0,
      summed_before_ms bigint not null default 0 check (summed_before_ms <= closed_before_ms)
    );
    insert into transaction.summing default values;

    -- A slow clock or a stalled request stores a transaction in the past. For any other, this writes nothing.
    create function transaction.note_latecomers() returns trigger language plpgsql as $$
    begin
      insert into transaction.uncounted
      select id from added where transaction.time_ms_of(id) < (select closed_before_ms from transaction.summing);
      return null;
    end $$;
    create trigger note_latecomers after insert on transaction.transactions
      referencing new table as added execute function transaction.note_latecomers();`;
