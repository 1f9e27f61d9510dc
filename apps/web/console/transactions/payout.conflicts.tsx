import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, DateTime, unwrap } from '../../shared';

/** What was reported of a payout after it had ended, and says otherwise. */
export function PayoutConflicts({ id }: { id: string }): ReactNode {
  const { data } = useQuery({
    queryKey: ['payout conflicts', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/transactions/{id}/conflicts', { params: { path: { id } } })),
  });
  if (!data?.items.length) return null;
  return (
    <Alert color="red" role="note" title="Later reports disagree. Ask the bank what it has paid.">
      {data.items.map(({ result, reference, createdAt }) => (
        <div key={createdAt}>
          <DateTime value={createdAt} />: {result === 'Paid' ? 'paid, under the reference' : 'not paid'}{' '}
          <bdi>{reference}</bdi>
        </div>
      ))}
    </Alert>
  );
}
