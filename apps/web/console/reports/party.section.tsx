import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Amount, DateTime, Loaded, StatusBadge } from '../../shared';
import { SignOutDialog } from '../customers/customer.dialogs';
import { type Customer, useCustomer } from '../customers/customer.queries';
import { CustomerName } from '../customers/customer.views';
import { ActionButton, Facts, Nothing, Section } from '../kit';
import { AdjustmentDialog } from '../payments/payment.dialogs';
import { RestrictDialog } from '../restrictions/restriction.dialogs';
import { RestrictionsTable } from '../restrictions/restrictions.table';
import { walletsOf } from '../wallets/wallet.queries';

interface PartyProps {
  side: 'Sender' | 'Receiver';
  number: string;
  currency: string;
}

/** How one side of a reported payment stands now, and what an officer can do about them. */
export function PartySection({ side, number, currency }: PartyProps): ReactElement {
  const query = useCustomer(number);
  const customer = query.data;
  const actions =
    customer &&
    (side === 'Sender' ? (
      <>
        <ActionButton
          policy="Officer"
          size="xs"
          dialog={<AdjustmentDialog currencies={[currency]} customerNumber={number} />}
        >
          Credit the sender
        </ActionButton>
        <ActionButton policy="Officer" size="xs" dialog={<SignOutDialog customer={customer} />}>
          Sign out everywhere
        </ActionButton>
      </>
    ) : (
      <ActionButton policy="Officer" size="xs" dialog={<RestrictDialog customerId={customer.id} />}>
        Restrict the receiver
      </ActionButton>
    ));
  return (
    <Section title={side} actions={!customer?.erasedAt && actions}>
      <Loaded query={query}>
        {(found) =>
          found ? (
            <Standing side={side} customer={found} currency={currency} />
          ) : (
            <Nothing>No customer has this number.</Nothing>
          )
        }
      </Loaded>
    </Section>
  );
}

function Standing({
  side,
  customer,
  currency,
}: Omit<PartyProps, 'number'> & { customer: Customer }): ReactElement {
  const { id: customerId, customerNumber, status, kycStatus, createdAt } = customer;
  const wallet = useQuery({
    queryKey: ['wallets', { customerId }],
    queryFn: () => walletsOf(customerId),
    select: (wallets) => wallets.find((each) => each.currency === currency) ?? null,
  });
  return (
    <>
      {side === 'Sender' && wallet.data?.status === 'Frozen' && (
        <Alert color="yellow" role="note">
          No money can reach the sender while they are locked or restricted. Lift that before you refund, or
          force the refund.
        </Alert>
      )}
      <Loaded query={wallet} rows={2}>
        {(found) => (
          <Facts
            facts={{
              Customer: <CustomerName of={customerNumber} />,
              Account: status !== 'Active' && <StatusBadge status={status} />,
              KYC: <StatusBadge status={kycStatus} />,
              Joined: <DateTime value={createdAt} />,
              Balance: found && (
                <>
                  <Amount value={found.balance} currency={currency} fw={600} />, of which{' '}
                  <Amount value={found.availableBalance} currency={currency} /> is available
                </>
              ),
            }}
          />
        )}
      </Loaded>
      <RestrictionsTable
        filters={{ customerId, isActive: 'true' }}
        empty={<Nothing>No restriction is in force.</Nothing>}
      />
    </>
  );
}
