import { Badge, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Amount, DateTime, formatRate, isZero, StatusBadge, statusWords } from '../../shared';
import { type Column, CustomerLink, type Filters, PagedTable } from '../kit';
import { searchTransactions } from './transaction.queries';
import { hasNoReceiver, numberOn, remainderOf, type Transaction } from './transaction.rules';
import { boughtOf, otherSideOf } from './transaction.words';

export function TransactionStatus({ transaction }: { transaction: Transaction }): ReactElement {
  const { status, needsSecondApproval, suspenseAmount, reversedAmount } = transaction;
  if (status === 'InReview' && needsSecondApproval) return <Badge color="yellow">Needs approval</Badge>;
  if (status === 'Processing' && transaction.failureRequest)
    return <Badge color="yellow">Failing needs approval</Badge>;
  if (!isZero(suspenseAmount)) return <Badge color="orange">In suspense</Badge>;
  if (isZero(reversedAmount)) return <StatusBadge status={status} />;
  return <Badge color="gray">{isZero(remainderOf(transaction)) ? 'Reversed' : 'Partly reversed'}</Badge>;
}

function partyOf(transaction: Transaction, side: 'from' | 'to'): ReactNode {
  const number = numberOn(transaction, side);
  if (number === null)
    return (
      <Text span inherit c="dimmed">
        {otherSideOf(transaction, side)}
      </Text>
    );
  // Money for nobody keeps whatever the payer gave as a number.
  const isNobodys = number === transaction.receiverCustomerNumber && hasNoReceiver(transaction);
  return isNobodys ? <bdi className="clipped">{number}</bdi> : <CustomerLink number={number} />;
}

function Bought({ transaction }: { transaction: Transaction }): ReactNode {
  const bought = boughtOf(transaction);
  return (
    bought && (
      <Text size="xs" c="dimmed">
        for {bought}
      </Text>
    )
  );
}

export const COLUMN = {
  type: { title: 'Type', cell: ({ type }) => statusWords(type) },
  amount: {
    title: 'Amount',
    kind: 'amount',
    cell: (each) => (
      <>
        <Amount value={each.amount} currency={each.currency} fw={600} />
        <Bought transaction={each} />
      </>
    ),
  },
  status: { title: 'Status', cell: (transaction) => <TransactionStatus transaction={transaction} /> },
  from: { title: 'From', cell: (each) => partyOf(each, 'from') },
  to: { title: 'To', cell: (each) => partyOf(each, 'to') },
  details: {
    title: 'Details',
    kind: 'text',
    cell: ({ type, description, reference, reason, destination, currency, rate, toCurrency }) =>
      type === 'Exchange' && rate && toCurrency
        ? formatRate(currency, rate, toCurrency)
        : type === 'Reversal' || type === 'Assignment' || type === 'OwnFunds'
          ? reason
          : (description ?? reference ?? destination),
  },
  date: {
    title: 'Date',
    cell: ({ completedAt, createdAt }) => <DateTime value={completedAt ?? createdAt} />,
  },
} satisfies Record<string, Column<Transaction>>;

export const TRANSACTION_COLUMNS: Column<Transaction>[] = Object.values(COLUMN);

/** On a customer's page, an amount has a sign, and only the other side is named. */
function columnsSeenBy(number: string): Column<Transaction>[] {
  const isSent = (each: Transaction): boolean => each.senderCustomerNumber === number;
  return [
    COLUMN.type,
    {
      ...COLUMN.amount,
      cell: (each) => (
        <>
          {' '}
          <Amount
            value={`${isSent(each) ? '-' : ''}${each.amount}`}
            currency={each.currency}
            signed
            fw={600}
          />
          <Bought transaction={each} />
        </>
      ),
    },
    COLUMN.status,
    { title: 'With', cell: (each) => (isSent(each) ? COLUMN.to : COLUMN.from).cell(each) },
    COLUMN.date,
  ];
}

interface TransactionsTableProps {
  filters: Filters;
  /** The number of the customer whose page it is on. */
  seenBy?: string;
  columns?: Column<Transaction>[];
  pageSize?: number;
  refreshMs?: number;
  filtersOf?: () => Filters;
  empty: ReactNode;
}

export function TransactionsTable({
  filters,
  seenBy,
  columns = TRANSACTION_COLUMNS,
  ...table
}: TransactionsTableProps): ReactElement {
  return (
    <PagedTable
      label="Transactions"
      queryKey={['transactions', filters]}
      load={(page) => searchTransactions({ ...filters, ...page })}
      columns={seenBy ? columnsSeenBy(seenBy) : columns}
      linkOf={({ id }) => `/transactions/${id}`}
      {...table}
    />
  );
}
