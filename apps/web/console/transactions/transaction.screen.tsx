import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { DateTime, formatMoney, formatRate, isZero, useUser } from '../../shared';
import { useLineLink } from '../bank/lines/line.link';
import { CustomerName } from '../customers/customer.views';
import { Columns, Detail, Facts, Id, Login, Page, Section, TextLink, useFilters, usePathId } from '../kit';
import { QUEUES } from '../queues/queue.list';
import { ReportNote } from '../reports/report.views';
import { FiredRule } from './fired-rule.view';
import { PartyWarnings } from './party.warnings';
import { PayoutConflicts } from './payout.conflicts';
import { ReachedLimit } from './reached-limit.view';
import { TransactionActions } from './transaction.actions';
import { Legs } from './transaction.legs';
import { findTransaction, useWaitingCorrection } from './transaction.queries';
import { isOverLimit, numberOn, type Transaction } from './transaction.rules';
import { TransactionTimeline } from './transaction.timeline';
import { boughtOf, obstacleWords, otherSideOf, phraseOf, whyFailed } from './transaction.words';
import { TransactionStatus } from './transactions.table';

/** An unfinished transaction can change while it is looked at. */
const REFRESH_MS: Partial<Record<string, number>> = { Pending: 3_000, InReview: 15_000, Processing: 15_000 };

export default function TransactionScreen(): ReactElement {
  const id = usePathId();
  const [filters] = useFilters();
  const queue = QUEUES.find(({ name }) => name === filters.queue);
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
          back={
            queue
              ? { to: '/queues', label: queue.label, filters: { queue: queue.name } }
              : { to: '/transactions', label: 'Transactions' }
          }
          actions={<TransactionActions transaction={transaction} />}
        >
          <ReportNote transaction={transaction} />
          <Notice transaction={transaction} />
          {['InReview', 'Processing'].includes(transaction.status) && (
            <PartyWarnings transaction={transaction} />
          )}
          {transaction.destination !== null && ['Completed', 'Failed'].includes(transaction.status) && (
            <PayoutConflicts id={transaction.id} />
          )}
          {!isZero(transaction.suspenseAmount) && <WaitingCorrection transaction={transaction} />}
          <Columns aside={<Details transaction={transaction} />}>
            {transaction.ruleId && <FiredRule id={transaction.ruleId} />}
            {isOverLimit(transaction) && <ReachedLimit transaction={transaction} />}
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
  const notice = (color: string, words: ReactNode): ReactElement => (
    <Alert color={color} role="note">
      {words}
    </Alert>
  );
  if (status === 'Failed') return notice('red', whyFailed(transaction));
  if (status === 'InReview' && needsSecondApproval) {
    return notice(
      'yellow',
      createdBy === user.id ? (
        'You asked for this, so another officer must approve it.'
      ) : (
        <>
          This was asked for by <Login id={createdBy} />, and a second officer must approve it.
        </>
      ),
    );
  }
  if (status === 'InReview')
    return notice('yellow', 'The money is held until an officer approves or rejects it.');
  if (status === 'Processing') {
    const { failureRequest, payoutFileId } = transaction;
    if (failureRequest)
      return notice(
        'yellow',
        <>
          Failing it was asked for by <Login id={failureRequest.requestedBy} />, and a second officer must
          approve that. The bank’s reason: <bdi>{failureRequest.failureReason}</bdi>
        </>,
      );
    if (payoutFileId)
      return notice('blue', 'It is in a payout file, so do not pay it by hand. A statement settles it.');
    if (claimedBy === null)
      return notice(
        'blue',
        'It waits to be paid out. Whoever pays it claims it first, so that it is not paid twice.',
      );
    return notice(
      'blue',
      claimedBy === user.id ? (
        'You have claimed it. Have the bank pay it, and then settle it.'
      ) : (
        <>
          It is claimed by <Login id={claimedBy} />, who may be paying it now.
        </>
      ),
    );
  }
  if (isZero(suspenseAmount)) return null;
  return notice(
    'orange',
    `${formatMoney(suspenseAmount, currency)} is in Suspense. ${obstacleWords(transaction.suspenseReason)}`,
  );
}

function WaitingCorrection({ transaction }: { transaction: Transaction }): ReactNode {
  const waiting = useWaitingCorrection(transaction);
  if (!waiting) return null;
  const number = waiting.receiverCustomerNumber ?? waiting.senderCustomerNumber;
  return (
    <Alert color="yellow" role="note">
      <TextLink to={`/transactions/${waiting.id}`}>The {phraseOf(waiting)}</TextLink>
      {number && (
        <>
          {' '}
          for <CustomerName of={number} />
        </>
      )}{' '}
      waits for a second officer. It was asked for by <Login id={waiting.createdBy} />.
    </Alert>
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactElement {
  const { id, type, currency, originalTransactionId, paymentRequestId, ipAddress } = transaction;
  const { bankLineId, payoutAccount, payoutFileId, rate, toCurrency } = transaction;
  const lineLink = useLineLink(transaction);
  const money = (amount: string): string | false => !isZero(amount) && formatMoney(amount, currency);
  const party = (side: 'from' | 'to'): ReactNode => {
    const number = numberOn(transaction, side);
    return number ? <CustomerName of={number} /> : otherSideOf(transaction, side);
  };
  return (
    <Section title="Details">
      <Facts
        facts={{
          From: party('from'),
          To: transaction.destination ?? party('to'),
          'In the name of': payoutAccount?.name,
          BIC: payoutAccount?.bic,
          Payer: transaction.payerName,
          'Payer’s account': transaction.payerAccount,
          Amount: money(transaction.amount),
          [type === 'Reversal' ? 'Taken back' : 'Bought']: boughtOf(transaction),
          Rate: rate && toCurrency && formatRate(currency, rate, toCurrency, 12),
          [type === 'Reversal' || transaction.feeRefunded ? 'Fee given back' : 'Fee']: money(transaction.fee),
          Reversed: money(transaction.reversedAmount),
          Description: !originalTransactionId && !toCurrency && transaction.description,
          Reference: transaction.reference,
          'The bank’s reference': transaction.bankReference,
          'Bank line':
            lineLink ??
            (bankLineId && <TextLink to={`/bank/lines/${bankLineId}`}>The line that asked for it</TextLink>),
          'Payout file': payoutFileId && (
            <TextLink to={`/bank/payout-files/${payoutFileId}`}>View the file</TextLink>
          ),
          Source: transaction.source,
          'Told to the customer': transaction.failureReason,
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
