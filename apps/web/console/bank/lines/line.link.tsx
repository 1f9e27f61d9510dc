import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { formatDate, useSession } from '../../../shared';
import { TextLink } from '../../kit';
import { searchLines } from '../bank.queries';
import { linePhrase } from './line.words';

/** A link to the line that accounts for a transaction, if it has one. */
export function useLineLink({ id, type, status }: { id: string; type: string; status: string }): ReactNode {
  const { isBankOn } = useSession();
  const { data } = useQuery({
    queryKey: ['bank line of', id, status],
    queryFn: () => searchLines({ transactionId: id }),
    enabled: isBankOn && ['Deposit', 'Withdrawal', 'Reversal', 'OwnFunds'].includes(type),
  });
  const line = data?.items[0];
  return (
    line && (
      <TextLink to={`/bank/lines/${line.id}`}>
        The {linePhrase(line.amount, line.currency)} on {formatDate(line.date)}
      </TextLink>
    )
  );
}
