import { Anchor, Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useLocation, useParams } from '@tanstack/react-router';
import { Check, Clock, X } from 'lucide-react';
import { lazy, type ReactElement, Suspense } from 'react';
import {
  Amount,
  api,
  DateTime,
  failureWords,
  formatDate,
  formatMoney,
  formatRate,
  isZero,
  Loaded,
  Loading,
  rich,
  type Schemas,
  StatusBadge,
  t,
  unwrap,
  wordsFor,
} from '../../shared';
import { AccountFacts } from '../bank/account.facts';
import { spacedNumber } from '../kit/customer.words';
import { Fact, Facts, Headline, HeadlineAmount } from '../kit/fact.views';
import { LIVE_MS } from '../kit/page.options';
import { Question } from '../kit/question.dialog';
import { Disc } from '../kit/row.views';
import { Screen } from '../kit/screen.view';
import { sum } from '../payments/sum.rules';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { momentOf, tell } from './transaction.words';

const ReportSection = lazy(() => import('../protection/report.section'));

const UNDER_WAY: Partial<Record<Schemas['Transaction']['status'], string>> = {
  Pending: t('activity.thisBeingWorkedOn'),
  InReview: t('activity.thisWaitingForSecurity'),
  Processing: t('activity.thisOnItsWay'),
};

export function TransactionScreen(): ReactElement {
  const { id } = useParams({ from: '/customer/activity/$id' });
  const transaction = useQuery({
    queryKey: [MONEY_KEY, 'transaction', id],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data && UNDER_WAY[state.data.status] ? LIVE_MS : false),
  });
  return (
    <Screen title={t('activity.transaction')} back="/activity">
      <Loaded query={transaction} rows={5}>
        {(data) => <Details transaction={data} />}
      </Loaded>
    </Screen>
  );
}

function Details({ transaction }: { transaction: Schemas['Transaction'] }): ReactElement {
  const { id, type, status, amount, fee, currency, failureCode, reversedAmount, originalTransactionId } =
    transaction;
  const { change, second, isOut, title, note, otherNumber } = tell(
    transaction,
    useAccount().customer.customerNumber,
  );
  const { toAmount, toCurrency, rate } = transaction;
  const { payment } = useLocation().state;
  const isDone = status === 'Completed';
  const isFailed = status === 'Failed';
  const isOwn = isOut && (type === 'Transfer' || transaction.destination !== null);
  const money = (value: string): ReactElement => <Amount value={value} currency={currency} />;
  const name = <bdi>{title}</bdi>;
  const sent = isDone ? rich('activity.sentToName', { name }) : rich('activity.toName', { name });
  const isTransfer = type === 'Transfer';
  return (
    <>
      <Headline>
        <Disc
          large
          of={isDone ? Check : isFailed ? X : Clock}
          colour={isDone ? 'green' : isFailed ? 'red' : 'yellow'}
        />
        <HeadlineAmount value={change} currency={currency} signed />
        {second && <HeadlineAmount {...second} signed />}
        <Text fw={600}>
          {!isTransfer ? name : isOut ? sent : rich('activity.receivedFromName', { name })}
        </Text>
        <Text size="sm" c="dimmed" maw={340} role="status">
          {isFailed
            ? (type === 'Exchange' && wordsFor(`exchangeError.${failureCode}`)) || failureWords(failureCode)
            : UNDER_WAY[status]}
        </Text>
      </Headline>
      <Facts>
        <Fact label={t('activity.status')}>
          <StatusBadge status={failureCode === 'cancelled' ? 'Cancelled' : status} />
        </Fact>
        <Fact label={t('activity.date')}>
          <DateTime value={momentOf(transaction)} />
        </Fact>
        <Fact label={t('activity.askedFor')}>
          {formatDate(transaction.createdAt) !== formatDate(momentOf(transaction)) && (
            <DateTime value={transaction.createdAt} />
          )}
        </Fact>
        <Fact label={t('exchange.yourRate')}>
          {rate && toCurrency && formatRate(currency, rate, toCurrency)}
        </Fact>
        <Fact label={t('activity.customerNumber')}>{otherNumber && spacedNumber(otherNumber)}</Fact>
        <Fact label={t('activity.reason')}>{transaction.failureReason}</Fact>
        {transaction.account ? (
          <AccountFacts account={transaction.account} />
        ) : (
          <Fact label={t('activity.bankAccount')}>{transaction.destination}</Fact>
        )}
        <Fact label={t('activity.note')}>{note}</Fact>
        <Fact label={t('activity.reference')}>{transaction.reference}</Fact>
        <Fact label={isOut ? t('activity.refunded') : t('activity.takenBack')}>
          {!isZero(reversedAmount) && money(reversedAmount)}
        </Fact>
        <Fact label={t('activity.takenBack')}>
          {!isZero(reversedAmount) && toAmount && toCurrency && (
            <Amount value={toAmount} currency={toCurrency} />
          )}
        </Fact>
        <Fact label={t('activity.feeGivenBack')}>
          {(transaction.feeRefunded ? isOut : type === 'Reversal' && !isOut) && !isZero(fee) && money(fee)}
        </Fact>
        <Fact label={t('activity.belongsTo')}>
          {type === 'Reversal' && originalTransactionId && (
            <Anchor
              inherit
              renderRoot={(props) => (
                <Link to="/activity/$id" params={{ id: originalTransactionId }} {...props} />
              )}
            >
              {t('activity.anEarlierTransaction')}
            </Anchor>
          )}
        </Fact>
        {isOwn && !isFailed && (
          <>
            <Fact label={t('activity.fee')}>{isZero(fee) ? t('activity.noFee') : money(fee)}</Fact>
            <Fact label={isDone ? t('activity.youPaid') : t('activity.total')} isTotal>
              {money(sum(amount, fee, currency))}
            </Fact>
          </>
        )}
      </Facts>
      <Stack gap="sm">
        {payment && (
          <Button size="md" renderRoot={(props) => <Link {...payment} replace {...props} />}>
            {t('exchange.backToPayment')}
          </Button>
        )}
        <Button component={Link} to="/" size="md" variant={payment && 'default'}>
          {t('activity.done')}
        </Button>
        {isOwn && !transaction.reference && (status === 'Pending' || status === 'InReview') && (
          <Question
            label={isTransfer ? t('activity.cancelThisTransfer') : t('activity.cancelThisWithdrawal')}
            question={
              isTransfer
                ? t('activity.cancelThisTransferQuestion')
                : t('activity.cancelThisWithdrawalQuestion')
            }
            consequence={t('activity.amountStaysInYour', { amount: formatMoney(amount, currency) })}
            yes={t('activity.yesCancelIt')}
            act={() => unwrap(api.POST('/api/v1/transactions/{id}/cancel', { params: { path: { id } } }))}
          />
        )}
        {isOut && (isTransfer || type === 'Withdrawal') && (
          <Suspense fallback={<Loading rows={1} />}>
            <ReportSection id={id} isFailed={isFailed}>
              {isDone && otherNumber && (
                <Button
                  size="md"
                  variant="default"
                  renderRoot={(props) => (
                    <Link to="/send" search={{ to: otherNumber, currency }} {...props} />
                  )}
                >
                  {t('activity.sendThemAgain')}
                </Button>
              )}
            </ReportSection>
          </Suspense>
        )}
        <Text size="xs" c="dimmed" ta="center">
          {t('activity.id', { id })}
        </Text>
      </Stack>
    </>
  );
}
