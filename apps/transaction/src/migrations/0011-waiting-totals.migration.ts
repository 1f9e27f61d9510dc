/**
 * The daily totals also count what waits for an officer or a bank, so that a long queue does not slow the summary.
 * When such a transaction moves on, it leaves its total, and is uncounted until the worker adds it again.
 */
export const waitingTotals = `
    create function transaction.uncount() returns trigger language plpgsql as $$
    begin
      insert into transaction.uncounted
      select old.id from transaction.summing where transaction.time_ms_of(old.id) < summed_before_ms
      on conflict do nothing;
      if found then
        -- Whoever writes totals holds this row, so that two writers cannot wait for each other.
        perform from transaction.summing for update;
        update transaction.daily_totals
        set count = count - 1, amount_minor = amount_minor - old.amount_minor,
          fees_minor = fees_minor - coalesce(old.fee_minor, 0)
        where (currency, day, type, status)
          = (old.currency, (transaction.time_ms_of(old.id) / 86400000)::integer, old.type, old.status);
      end if;
      return null;
    end $$;
    create trigger uncount after update on transaction.transactions for each row
      when (old.status in ('InReview', 'Processing') and new.status <> old.status)
      execute function transaction.uncount();`;
