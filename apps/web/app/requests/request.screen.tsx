import { Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useParams } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import {
  Amount,
  api,
  DateTime,
  isZero,
  Loaded,
  ProblemAlert,
  type Schemas,
  StatusBadge,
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
  return (
    <PaymentFlow title="Request" back="/requests" steps={steps}>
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
          <bdi>{isOwn ? 'You' : requester}</bdi> {isOpen && !isOwn ? 'asks' : 'asked'} for
        </Text>
        <HeadlineAmount value={amount} currency={currency} />
      </Headline>
      {isOwn && isOpen && <LinkCard path={`/requests/${id}`} />}
      <Facts>
        <Fact label="Status">
          <StatusBadge status={stateOf(request)} />
        </Fact>
        <Fact label="Refunded">
          {!isZero(request.refundedAmount) && <Amount value={request.refundedAmount} currency={currency} />}
        </Fact>
        <Fact label="Note">{description}</Fact>
        {isOwn ? (
          <Fact label={status === 'Paid' ? 'Paid by' : 'Asked of'}>
            {payer ? spacedNumber(payer) : 'Anyone with the link'}
          </Fact>
        ) : (
          <Fact label="Customer number">{spacedNumber(requesterCustomerNumber)}</Fact>
        )}
        <Fact label="Date">
          <DateTime value={request.createdAt} />
        </Fact>
        <Fact label="Expires">{isOpen && expiresAt && <DateTime value={expiresAt} />}</Fact>
      </Facts>
      <Stack gap="sm">
        <ProblemAlert error={quote.error} />
        {isOpen && !isOwn && (
          <Button size="md" loading={quote.isPending} onClick={askForQuote}>
            Review and pay
          </Button>
        )}
        {isOpen && !isOwn && payer && (
          <Question
            label="Decline"
            question="Decline this request?"
            consequence={`${requester} will see that you declined it, and it can no longer be paid.`}
            yes="Yes, decline it"
            act={() => unwrap(api.POST('/api/v1/payment-requests/{id}/decline', { params }))}
          />
        )}
        {isOpen && isOwn && (
          <Question
            label="Cancel this request"
            question="Cancel this request?"
            consequence="It can then no longer be paid, also by someone who has its link."
            yes="Yes, cancel it"
            act={() => unwrap(api.POST('/api/v1/payment-requests/{id}/cancel', { params }))}
          />
        )}
        {transactionId && (
          <Button
            size="md"
            variant="default"
            renderRoot={(props) => <Link to="/activity/$id" params={{ id: transactionId }} {...props} />}
          >
            See the payment
          </Button>
        )}
      </Stack>
    </>
  );
}
