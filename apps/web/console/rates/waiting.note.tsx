import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import { TextLink } from '../kit';
import { useRates } from './rate.queries';

/** A rate that waits is no transaction, and so is shown beside the queues. */
export function RateApprovals(): ReactNode {
  const waiting = useRates().data?.items.filter(({ status }) => status === 'Waiting') ?? [];
  if (waiting.length === 0) return null;
  return (
    <Alert color="yellow" role="note">
      {waiting.map(({ id, currency }) => (
        <div key={id}>
          <TextLink to="/rates">A rate for {currency}</TextLink> waits for a second officer.
        </div>
      ))}
    </Alert>
  );
}
