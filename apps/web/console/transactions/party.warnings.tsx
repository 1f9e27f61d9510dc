import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { nameOf, useCustomer } from '../customers/customer.queries';
import { NAME_KEPT_MS } from '../customers/customer.views';
import { troublesOf } from '../customers/standing.rules';
import { walletsOf } from '../wallets/wallet.queries';
import type { Transaction } from './transaction.rules';

/** Says which of a waiting transaction's customers are restricted or in debt. */
export function PartyWarnings({ transaction }: { transaction: Transaction }): ReactNode {
  const { senderCustomerNumber, receiverCustomerNumber } = transaction;
  return [senderCustomerNumber, receiverCustomerNumber].map(
    (number) => number && <PartyWarning key={number} number={number} />,
  );
}

function PartyWarning({ number }: { number: string }): ReactNode {
  const { data: customer, error: notFound } = useCustomer(number, NAME_KEPT_MS);
  const customerId = customer?.id ?? '';
  const { data: wallets, error } = useQuery({
    queryKey: ['wallets', { customerId }],
    queryFn: () => walletsOf(customerId),
    enabled: !!customer,
  });
  // Silence would pass for "nothing is wrong".
  if (error ?? notFound)
    return (
      <Alert color="yellow" role="note">
        We could not check whether customer {number} is restricted or in debt.
      </Alert>
    );
  const troubles = troublesOf(wallets ?? []);
  if (!customer || troubles.length === 0) return null;
  return (
    <Alert color="red" role="note">
      <bdi>{nameOf(customer)}</bdi> is {troubles.join(' and ').toLowerCase()}.
    </Alert>
  );
}
