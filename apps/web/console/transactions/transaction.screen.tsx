import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { DateTime, formatMoney, isZero, useUser } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { Columns, Detail, Facts, Id, Page, Section, TextLink, usePathId } from '../kit';
import { FiredRule } from './fired-rule.view';
import { TransactionActions } from './transaction.actions';
import { Legs } from './transaction.legs';
import { findTransaction } from './transaction.queries';
import type { Transaction } from './transaction.rules';
import { TransactionTimeline } from './transaction.timeline';
import { obstacleWords, otherSideOf, phraseOf, whyFailed } from './transaction.words';
import { TransactionStatus } from './transactions.table';

/** An unfinished transaction can change while it is looked at. */
const REFRESH_MS: Partial<Record<string, number>> = { Pending: 3_000, InReview: 15_000, Processing: 15_000 };

export default function TransactionScreen(): ReactElement {
  const id = usePathId();
  const query = useQuery({
    queryKey: ['transaction', id],
    queryFn: () => findTransaction(id),
    refetchInterval: ({ state }) => REFRESH_MS[state.data?.status ?? ''] ?? false,
  });
  return (
    <Detail query={query} noun="transaction">
      {(transaction) => (
        <Page
          title={phraseOf(transaction).replace(/^./, (first) => first.toUpperCase())}
          badge={<TransactionStatus transaction={transaction} />}
          description={<DateTime value={transaction.createdAt} />}
          back={{ to: '/transactions', label: 'Transactions' }}
          actions={<TransactionActions transaction={transaction} />}
        >
          <Notice transaction={transaction} />
          <Columns aside={<Details transaction={transaction} />}>
            {transaction.ruleId && <FiredRule id={transaction.ruleId} />}
            <Legs transaction={transaction} />
            <TransactionTimeline transaction={transaction} />
          </Columns>
        </Page>
      )}
    </Detail>
  );
}

/** What the transaction waits for, or why it failed. */
function Notice({ transaction }: { transaction: Transaction }): ReactNode {
  const user = useUser();
  const { status, needsSecondApproval, createdBy, claimedBy, suspenseAmount, currency } = transaction;
  const notice = (color: string, words: string): ReactElement => (
    <Alert color={color} role="note">
      {words}
    </Alert>
  );
  if (status === 'Failed') return notice('red', whyFailed(transaction));
  if (status === 'InReview' && needsSecondApproval) {
    return notice(
      'yellow',
      createdBy === user.id
        ? 'You asked for this, so another officer must approve it.'
        : 'A member of staff asked for this, and a second officer must approve it.',
    );
  }
  if (status === 'InReview')
    return notice('yellow', 'The money is held until an officer approves or rejects it.');
  if (status === 'Processing') {
    if (claimedBy === null)
      return notice(
        'blue',
        'It waits to be paid out. Whoever pays it claims it first, so that it is not paid twice.',
      );
    return notice(
      'blue',
      claimedBy === user.id
        ? 'You have claimed it. Have the bank pay it, and then settle it.'
        : 'Someone else has claimed it, and may be paying it now.',
    );
  }
  if (isZero(suspenseAmount)) return null;
  return notice(
    'orange',
    `${formatMoney(suspenseAmount, currency)} is in Suspense. ${obstacleWords(transaction.suspenseReason)}`,
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, type, currency, originalTransactionId, paymentRequestId, ipAddress } = transaction;
  const money = (amount: string): string | false => !isZero(amount) && formatMoney(amount, currency);
  const party = (number: string | null): ReactNode =>
    number ? <CustomerName of={number} /> : otherSideOf(transaction);
  return (
    <Section title="Details">
      <Facts
        facts={{
          From: party(transaction.senderCustomerNumber),
          To: transaction.destination ?? party(transaction.receiverCustomerNumber),
          Amount: money(transaction.amount),
          [type === 'Reversal' || transaction.feeRefunded ? 'Fee given back' : 'Fee']: money(transaction.fee),
          Reversed: money(transaction.reversedAmount),
          Description: !originalTransactionId && transaction.description,
          Reference: transaction.reference,
          Source: transaction.source,
          Forced: transaction.force && 'Yes',
          [type === 'Reversal' ? 'Reverses' : 'Assigns']: originalTransactionId && (
            <TextLink to={`/transactions/${originalTransactionId}`}>The original transaction</TextLink>
          ),
          'Pays request': paymentRequestId && <Id value={paymentRequestId} />,
          'IP address': ipAddress && (
            <TextLink to="/transactions" filters={{ ipAddress }}>
              {ipAddress}
            </TextLink>
          ),
          Id: <Id value={id} />,
        }}
      />
    </Section>
  );
}
