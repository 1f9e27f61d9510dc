import { linkOptions } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { Amount, type Schemas, StatusBadge } from '../../shared';
import { Disc, Row, Rows } from '../kit/row.views';
import { useAccount } from '../shell/account.context';
import { momentOf, tell } from './transaction.words';

interface TransactionRowsProps {
  transactions: Schemas['Transaction'][];
  formatWhen: (at: string) => string;
}

export function TransactionRows({ transactions, formatWhen }: TransactionRowsProps): ReactElement {
  const { customerNumber } = useAccount().customer;
  return (
    <Rows>
      {transactions.map((transaction) => {
        const { id, type, status, currency, failureCode } = transaction;
        const { change, isOut, title, sign, note } = tell(transaction, customerNumber);
        const look =
          status === 'Failed' ? { c: 'dimmed', td: 'line-through' } : { c: isOut ? undefined : 'green' };
        return (
          <Row
            key={id}
            link={linkOptions({ to: '/activity/$id', params: { id } })}
            disc={<Disc of={sign} colour={type === 'Transfer' ? 'brand' : undefined} />}
            title={title}
            detail={note ? <bdi>{note}</bdi> : formatWhen(momentOf(transaction))}
            end={
              <>
                <Amount value={change} currency={currency} signed {...look} />
                {status !== 'Completed' && (
                  <StatusBadge status={failureCode === 'cancelled' ? 'Cancelled' : status} />
                )}
              </>
            }
          />
        );
      })}
    </Rows>
  );
}
