import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, formatDate, unwrap, useSession } from '../../shared';
import { TextLink } from '../kit';
import { REFRESH_MS, useAccounts } from './bank.queries';
import { voidAskerOf } from './statements/statement.views';

/** What waits for a second officer at the bank is no transaction, and so in no queue. */
export function BankApprovals(): ReactNode {
  return useSession().isBankOn && <Waiting />;
}

function Waiting(): ReactNode {
  const accounts = useAccounts().data ?? [];
  // One that waits is its account's last, and so among the newest.
  const { data } = useQuery({
    queryKey: ['newest statements'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/bank/statements')),
    refetchInterval: REFRESH_MS,
  });
  const waiting = [
    ...accounts
      .filter(({ status, waitingChange }) => status === 'InReview' || waitingChange)
      .map(({ id, name }) => ({ id, to: '/bank/accounts', label: `The bank account “${name}”` })),
    ...(data?.items ?? [])
      .filter((statement) => statement.status === 'InReview' || voidAskerOf(statement))
      .map(({ id, currency, closingDate }) => ({
        id,
        to: `/bank/statements/${id}`,
        label: `The ${currency} statement of ${formatDate(closingDate)}`,
      })),
  ];
  if (waiting.length === 0) return null;
  return (
    <Alert color="yellow" role="note">
      {waiting.map(({ id, to, label }) => (
        <div key={id}>
          <TextLink to={to}>{label}</TextLink> waits for a second officer.
        </div>
      ))}
    </Alert>
  );
}
