import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { formatMoney, Loaded, StatusBadge } from '../../shared';
import { type Customer, useCustomer } from '../customers/customer.queries';
import { CustomerName } from '../customers/customer.views';
import { Facts, minorOf, Section, TextLink } from '../kit';
import { useLimits } from '../limits/limit.queries';
import { limitFor, limitWords } from '../limits/limit.rules';
import { walletsOf } from '../wallets/wallet.queries';
import type { Transaction } from './transaction.rules';

/** For a transaction that a balance limit stopped. */
export function ReachedLimit({ transaction }: { transaction: Transaction }): ReactElement {
  const receiver = useCustomer(transaction.receiverCustomerNumber ?? transaction.senderCustomerNumber ?? '');
  return (
    <Section
      title="The balance limit"
      description="As things are now. They may have been different then."
      actions={
        <TextLink to="/limits" className="small">
          See all limits
        </TextLink>
      }
    >
      <Loaded query={receiver} rows={4}>
        {(customer) => customer && <Room customer={customer} transaction={transaction} />}
      </Loaded>
    </Section>
  );
}

function Room({ customer, transaction }: { customer: Customer; transaction: Transaction }): ReactElement {
  const { id: customerId, kycStatus, customerNumber } = customer;
  const { suspenseAmount } = transaction;
  // An exchange is stopped by the limit of the currency that it buys.
  const currency = transaction.toCurrency ?? transaction.currency;
  const limits = useLimits();
  const wallets = useQuery({ queryKey: ['wallets', { customerId }], queryFn: () => walletsOf(customerId) });
  const describe = (limit: ReturnType<typeof limitFor>, balance = '0'): ReactNode => {
    const waitingMinor = minorOf(suspenseAmount);
    const fits = !limit || minorOf(balance) + waitingMinor <= minorOf(limit.maxBalance);
    return (
      <>
        <Facts
          facts={{
            Customer: <CustomerName of={customerNumber} />,
            'KYC status': <StatusBadge status={kycStatus} />,
            Limit: limitWords(limit),
            Balance: formatMoney(balance, currency),
          }}
        />
        {waitingMinor > 0n && (
          <Text size="sm" fw={600}>
            {fits
              ? 'The money fits now, so it can be assigned.'
              : 'The money does not fit. It can be assigned once a higher KYC status, or a lower balance, makes room.'}
          </Text>
        )}
      </>
    );
  };
  return (
    <Loaded query={limits} rows={4}>
      {(all) => (
        <Loaded query={wallets} rows={4}>
          {(own) =>
            describe(
              limitFor(all, { kycStatus, currency }),
              own.find((each) => each.currency === currency)?.balance,
            )
          }
        </Loaded>
      )}
    </Loaded>
  );
}
