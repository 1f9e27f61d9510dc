import { Text, type TextProps } from '@mantine/core';
import { linkOptions } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { Amount, formatMoney, type Schemas, StatusBadge, t } from '../../shared';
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
        const { total, fee, second, isOut, title, sign, note } = tell(transaction, customerNumber);
        const lookOf = (isLoss: boolean): TextProps =>
          status === 'Failed' ? { c: 'dimmed', td: 'line-through' } : { c: isLoss ? undefined : 'green' };
        return (
          <Row
            key={id}
            link={linkOptions({ to: '/activity/$id', params: { id } })}
            disc={<Disc of={sign} colour={type === 'Transfer' ? 'brand' : undefined} />}
            title={title}
            detail={note ? <bdi>{note}</bdi> : formatWhen(momentOf(transaction))}
            end={
              <>
                <Amount value={total} currency={currency} signed {...lookOf(isOut)} />
                {second && <Amount {...second} signed {...lookOf(!isOut)} />}
                {fee && (
                  <Text span size="xs" fw={400} c="dimmed">
                    {t('activity.withFeeFee', { fee: formatMoney(fee, currency) })}
                  </Text>
                )}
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
