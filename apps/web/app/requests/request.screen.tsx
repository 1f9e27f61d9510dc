import { Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useParams } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import {
  Amount,
  api,
  DateTime,
  hasCode,
  isZero,
  Loaded,
  ProblemAlert,
  rich,
  type Schemas,
  StatusBadge,
  t,
  unwrap,
} from '../../shared';
import { initialsOf, nameOr, spacedNumber } from '../kit/customer.words';
import { Fact, Facts, Headline, HeadlineAmount } from '../kit/fact.views';
import { LIVE_MS } from '../kit/page.options';
import { Question } from '../kit/question.dialog';
import { Disc } from '../kit/row.views';
import { PaymentFlow } from '../payments/payment.flow';
import { type PaymentSteps, usePayment } from '../payments/payment.hook';
import { MONEY_KEY, useAccount } from '../shell/account.context';
import { LinkCard } from './link.card';
import { stateOf } from './request.words';

/** The screen that a request's link opens, for whoever made it and for whoever is to pay. */
export function RequestScreen(): ReactElement {
  const { id } = useParams({ from: '/customer/requests/$id' });
  const steps = usePayment(`/requests/${id}`);
  const request = useQuery({
    queryKey: [MONEY_KEY, 'request', id],
    queryFn: () => unwrap(api.GET('/api/v1/payment-requests/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data?.status === 'Open' ? LIVE_MS : false),
  });
  const hasEnded =
    hasCode(request.error, 'not_found') || request.data?.status !== 'Open' || request.data.isBeingPaid;
  return (
    <PaymentFlow
      title={t('requests.paymentRequest')}
      back="/requests"
      steps={steps}
      ended={hasEnded ? t('requests.thisRequestCanNo') : undefined}
    >
      <Loaded query={request} rows={5}>
        {(data) => <Details request={data} steps={steps} />}
      </Loaded>
    </PaymentFlow>
  );
}

function Details({
  request,
  steps,
}: {
  request: Schemas['PaymentRequest'];
  steps: PaymentSteps;
}): ReactElement {
  const { id, status, amount, currency, description, expiresAt, transactionId } = request;
  const { requesterCustomerNumber, payerCustomerNumber: payer } = request;
  const { quote, confirmation } = steps;
  const isOwn = requesterCustomerNumber === useAccount().customer.customerNumber;
  const isOpen = status === 'Open' && !request.isBeingPaid;
  const requester = nameOr(request.requesterName, requesterCustomerNumber);
  const name = <bdi>{requester}</bdi>;
  const params = { path: { id } };
  const askForQuote = (): void => {
    confirmation.reset();
    const path = `/api/v1/payment-requests/${id}/pay`;
    quote.mutate({
      amount,
      currency,
      description,
      receiverCustomerNumber: requesterCustomerNumber,
      path,
      body: {},
    });
  };
  return (
    <>
      <Headline>
        {!isOwn && <Disc large colour="brand" of={initialsOf(requester)} />}
        <Text fw={600}>
          {isOwn
            ? t('requests.youAskedFor')
            : isOpen
              ? rich('requests.nameAsksFor', { name })
              : rich('requests.nameAskedFor', { name })}
        </Text>
        <HeadlineAmount value={amount} currency={currency} />
      </Headline>
      {isOwn && isOpen && <LinkCard path={`/requests/${id}`} />}
      <Facts>
        <Fact label={t('activity.status')}>
          <StatusBadge status={stateOf(request)} />
        </Fact>
        <Fact label={t('activity.refunded')}>
          {!isZero(request.refundedAmount) && <Amount value={request.refundedAmount} currency={currency} />}
        </Fact>
        <Fact label={t('activity.note')}>{description}</Fact>
        {isOwn ? (
          <Fact label={status === 'Paid' ? t('requests.paidBy') : t('requests.askedOf')}>
            {payer
              ? [request.payerName, spacedNumber(payer)].filter(Boolean).join(' · ')
              : t('requests.anyoneWithLink')}
          </Fact>
        ) : (
          <Fact label={t('activity.customerNumber')}>{spacedNumber(requesterCustomerNumber)}</Fact>
        )}
        <Fact label={t('activity.date')}>
          <DateTime value={request.createdAt} />
        </Fact>
        <Fact label={t('requests.expires')}>{isOpen && expiresAt && <DateTime value={expiresAt} />}</Fact>
      </Facts>
      <Stack gap="sm">
        <ProblemAlert error={quote.error} />
        {isOpen && !isOwn && (
          <Button size="md" loading={quote.isPending} onClick={askForQuote}>
            {t('requests.reviewAndPay')}
          </Button>
        )}
        {isOpen && !isOwn && payer && (
          <Question
            label={t('requests.decline')}
            question={t('requests.declineThisRequest')}
            consequence={t('requests.nameWillSeeThat', { name: requester })}
            yes={t('requests.yesDeclineIt')}
            act={() => unwrap(api.POST('/api/v1/payment-requests/{id}/decline', { params }))}
          />
        )}
        {isOpen && isOwn && (
          <Question
            label={t('requests.cancelThisRequest')}
            question={t('requests.cancelThisRequestQuestion')}
            consequence={t('requests.itCanThenNo')}
            yes={t('activity.yesCancelIt')}
            act={() => unwrap(api.POST('/api/v1/payment-requests/{id}/cancel', { params }))}
          />
        )}
        {transactionId && (
          <Button
            size="md"
            variant="default"
            renderRoot={(props) => <Link to="/activity/$id" params={{ id: transactionId }} {...props} />}
          >
            {t('requests.seeThePayment')}
          </Button>
        )}
      </Stack>
    </>
  );
}
