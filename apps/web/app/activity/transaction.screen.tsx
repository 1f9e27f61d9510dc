import { Anchor, Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useParams } from '@tanstack/react-router';
import { Check, Clock, X } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  Amount,
  api,
  DateTime,
  failureWords,
  formatDate,
  formatMoney,
  isZero,
  Loaded,
  type Schemas,
  StatusBadge,
  unwrap,
} from '../../shared';
import { spacedNumber } from '../kit/customer.words';
import { Fact, Facts, Headline, HeadlineAmount } from '../kit/fact.views';
import { LIVE_MS } from '../kit/page.options';
import { Question } from '../kit/question.dialog';
import { Disc } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { sum } from '../payments/sum.rules';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { momentOf, tell } from './transaction.words';

const UNDER_WAY: Partial<Record<Schemas['Transaction']['status'], string>> = {
  Pending: 'This is being worked on. We do not know yet if it will go through.',
  InReview: 'This is waiting for a security check. The money is held until then.',
  Processing: 'This is on its way to the bank. The money is held until the bank has paid it.',
};

export function TransactionScreen(): ReactElement {
  const { id } = useParams({ from: '/customer/activity/$id' });
  const transaction = useQuery({
    queryKey: [MONEY_KEY, 'transaction', id],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data && UNDER_WAY[state.data.status] ? LIVE_MS : false),
  });
  return (
    <Screen title="Transaction" back="/activity">
      <Loaded query={transaction} rows={5}>
        {(data) => <Details transaction={data} />}
      </Loaded>
    </Screen>
  );
}

function Details({ transaction }: { transaction: Schemas['Transaction'] }): ReactElement {
  const { id, type, status, amount, fee, currency, failureCode, reversedAmount, originalTransactionId } =
    transaction;
  const { change, isOut, title, note, otherNumber } = tell(transaction, useAccount().customer.customerNumber);
  const isDone = status === 'Completed';
  const isFailed = status === 'Failed';
  const isOwn = isOut && (type === 'Transfer' || transaction.destination !== null);
  const money = (value: string): ReactElement => <Amount value={value} currency={currency} />;
  const direction = isOut ? (isDone ? 'Sent to' : 'To') : 'Received from';
  return (
    <>
      <Headline>
        <Disc
          large
          of={isDone ? Check : isFailed ? X : Clock}
          colour={isDone ? 'green' : isFailed ? 'red' : 'yellow'}
        />
        <HeadlineAmount value={change} currency={currency} signed />
        <Text fw={600}>
          {type === 'Transfer' && `${direction} `}
          <bdi>{type === 'Transfer' && !transaction.counterpartyName ? title.toLowerCase() : title}</bdi>
        </Text>
        <Text size="sm" c="dimmed" maw={340} role="status">
          {isFailed ? failureWords(failureCode) : UNDER_WAY[status]}
        </Text>
      </Headline>
      <Facts>
        <Fact label="Status">
          <StatusBadge status={failureCode === 'cancelled' ? 'Cancelled' : status} />
        </Fact>
        <Fact label="Date">
          <DateTime value={momentOf(transaction)} />
        </Fact>
        <Fact label="Asked for">
          {formatDate(transaction.createdAt) !== formatDate(momentOf(transaction)) && (
            <DateTime value={transaction.createdAt} />
          )}
        </Fact>
        <Fact label="Customer number">{otherNumber && spacedNumber(otherNumber)}</Fact>
        <Fact label="Bank account">{transaction.destination}</Fact>
        <Fact label="Note">{note}</Fact>
        <Fact label="Reference">{transaction.reference}</Fact>
        <Fact label={isOut ? 'Refunded' : 'Taken back'}>
          {!isZero(reversedAmount) && money(reversedAmount)}
        </Fact>
        <Fact label="Fee given back">
          {(transaction.feeRefunded ? isOut : type === 'Reversal' && !isOut) && !isZero(fee) && money(fee)}
        </Fact>
        <Fact label="Belongs to">
          {type === 'Reversal' && originalTransactionId && (
            <Anchor
              inherit
              renderRoot={(props) => (
                <Link to="/activity/$id" params={{ id: originalTransactionId }} {...props} />
              )}
            >
              An earlier transaction
            </Anchor>
          )}
        </Fact>
        {isOwn && !isFailed && (
          <>
            <Fact label="Fee">{isZero(fee) ? 'No fee' : money(fee)}</Fact>
            <Fact label={isDone ? 'You paid' : 'Total'} isTotal>
              {money(sum(amount, fee, currency))}
            </Fact>
          </>
        )}
      </Facts>
      <Stack gap="sm">
        <Button component={Link} to="/" size="md">
          Done
        </Button>
        {isOwn && !transaction.reference && (status === 'Pending' || status === 'InReview') && (
          <Question
            label={`Cancel this ${type.toLowerCase()}`}
            question={`Cancel this ${type.toLowerCase()}?`}
            consequence={`The ${formatMoney(amount, currency)} stays in your wallet, and you pay no fee.`}
            yes="Yes, cancel it"
            act={() => unwrap(api.POST('/api/v1/transactions/{id}/cancel', { params: { path: { id } } }))}
          />
        )}
        {isOwn && isDone && otherNumber && (
          <Button
            size="md"
            variant="default"
            renderRoot={(props) => <Link to="/send" search={{ to: otherNumber, currency }} {...props} />}
          >
            Send to them again
          </Button>
        )}
        <Text size="xs" c="dimmed" ta="center">
          ID {id}
        </Text>
      </Stack>
    </>
  );
}
