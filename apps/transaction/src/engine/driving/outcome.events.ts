import type { EventOf } from '@app/contracts';
import { formatAmount } from '@app/money';
import { kindOf } from '../transaction.kinds';
import type { Outcome, TransactionRow } from '../transaction.tables';
import { toNamelessTransaction } from '../views/transaction.dto';
import { postedPartyOf } from './outcome.rules';

type TransactionEvent = EventOf<'transaction'>;

const TYPES: Partial<Record<Outcome['status'], TransactionEvent['type']>> = {
  InReview: 'transaction.in_review',
  Processing: 'transaction.processing',
  Completed: 'transaction.completed',
  Failed: 'transaction.failed',
};

/** For a transaction that has just left `Pending`, and so has no corrections yet. */
export function outcomeEvent(row: TransactionRow): TransactionEvent {
  const legs = kindOf(row).legs(row);
  const posted = (row.status === 'Completed' ? legs : []).map((leg) => {
    const { customerId = null, account = null } = postedPartyOf(leg, row);
    const currency = row.toCurrency === null ? undefined : leg.currency;
    return { customerId, account, amount: formatAmount(leg.amountMinor, leg.currency), currency };
  });
  return {
    type: TYPES[row.status] as TransactionEvent['type'],
    parties: partiesOf(row),
    isPayment: legs.some(({ account }) => account === 'Settlement'),
    data: Object.assign(toNamelessTransaction({ ...row, corrections: [] }), {
      destination: undefined,
      legs: posted,
    }),
  };
}

/** The customers whose history shows it now. `ownSides` says the same in SQL. */
function partiesOf(row: TransactionRow): string[] {
  const { status, amountMinor, divertedMinor, senderCustomerNumber: sender } = row;
  if (divertedMinor === amountMinor || divertedMinor === -amountMinor) return [];
  const parties =
    status === 'Completed' ? [sender, row.receiverCustomerNumber] : kindOf(row).isDiscreet ? [] : [sender];
  return parties.filter((number) => number !== null);
}
