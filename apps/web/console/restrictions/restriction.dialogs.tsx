import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { api, DateTime, formatMoney, Loading, type Schemas, unwrap } from '../../shared';
import { findCustomer } from '../customers/customer.queries';
import { ActionDialog } from '../kit';
import { searchTransactions } from '../transactions/transaction.queries';

/** Of a customer, or of one wallet. */
export function RestrictDialog(subject: { customerId: string } | { walletId: string }): ReactElement {
  const isCustomer = 'customerId' in subject;
  return (
    <ActionDialog
      title={isCustomer ? 'Restrict this customer' : 'Restrict this wallet'}
      effect={
        isCustomer
          ? 'No money can enter or leave any of their wallets, also those that they open later, until this restriction is lifted. They see that a wallet is frozen, but not why.'
          : 'No money can enter or leave it until this restriction is lifted. Unlike a freeze, it stays when a colleague unfreezes the wallet.'
      }
      confirm="Restrict"
      isDangerous
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/wallets/restrictions', { body: { ...subject, reason } }))
      }
      done="The restriction is in force."
    />
  );
}

export function LiftDialog({ restriction }: { restriction: Schemas['Restriction'] }): ReactElement {
  const params = { path: { id: restriction.id } };
  return (
    <ActionDialog
      title={restriction.isOwnLock ? 'Lift the customer’s own lock' : 'Lift this restriction'}
      effect={
        <>
          It was made because:{' '}
          <q>
            <bdi>{restriction.reason}</bdi>
          </q>{' '}
          Money can move again, unless another restriction covers the same wallet.
        </>
      }
      confirm="Lift restriction"
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/wallets/restrictions/{id}/lift', { params, body: { reason } }))
      }
      done="The restriction is lifted."
    >
      {restriction.isOwnLock && <PasswordNote lock={restriction} />}
      <WaitingWithdrawals customerId={restriction.customerId} />
    </ActionDialog>
  );
}

function PasswordNote({ lock: { customerId: id, createdAt } }: { lock: Schemas['Restriction'] }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ['password age', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/customers/{id}/password', { params: { path: { id } } })),
    gcTime: 0,
  });
  if (error) return <Alert color="yellow">We could not check whether the password has changed.</Alert>;
  if (!data?.changedAt) return null;
  return data.changedAt > createdAt ? (
    <Alert color="gray">
      The password was changed after the lock, at <DateTime value={data.changedAt} />. Make sure that it was
      the customer who changed it.
    </Alert>
  ) : (
    <Alert color="red" title="The password is still the same">
      Whoever knew it can sign in, and move the money once this is lifted.
    </Alert>
  );
}

const MAX_SHOWN = 5;

/** A restriction may be all that keeps a thief's withdrawal from being paid. */
function WaitingWithdrawals({ customerId }: { customerId: string }): ReactNode {
  const { data: waiting, error } = useQuery({
    queryKey: ['waiting withdrawals', customerId],
    queryFn: async () => {
      const customer = await findCustomer(customerId);
      if (!customer) return [];
      const filters = { customerNumber: customer.customerNumber, type: 'Withdrawal', limit: MAX_SHOWN + 1 };
      const pages = await Promise.all(
        ['Processing', 'InReview'].map((status) => searchTransactions({ ...filters, status })),
      );
      return pages.flatMap(({ items }) => items);
    },
    gcTime: 0,
  });
  if (error)
    return <Alert color="yellow">We could not check whether this customer has withdrawals waiting.</Alert>;
  if (!waiting) return <Loading rows={1} />;
  if (waiting.length === 0) return null;
  return (
    <Alert color="red" title="This customer has withdrawals waiting">
      Once this is lifted, they can be paid out. First stop any that the customer did not make.
      {waiting.slice(0, MAX_SHOWN).map(({ id, amount, currency, destination }) => (
        <div key={id}>
          {formatMoney(amount, currency)} to <bdi>{destination ?? 'the bank'}</bdi>
        </div>
      ))}
      {waiting.length > MAX_SHOWN && 'And more.'}
    </Alert>
  );
}
