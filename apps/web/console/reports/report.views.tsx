import { Alert, Badge } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { TextLink } from '../kit';
import { REFRESH_MS } from '../queues/waiting.column';
import type { Transaction } from '../transactions/transaction.rules';
import { listReports, type Report } from './report.queries';

const MAX_OPEN = 200;

export const REASON_WORDS: Record<Report['reason'], string> = {
  NotMine: 'Did not make it',
  Scam: 'Was tricked',
  Mistake: 'Made a mistake',
};

export function ReportStatus({ report: { outcome } }: { report: Report }): ReactElement {
  return (
    <Badge color={outcome === 'Refunded' ? 'green' : outcome ? 'gray' : 'red'}>{outcome ?? 'Open'}</Badge>
  );
}

/** For a transaction with an open report. All rows of a queue share one request. */
export function ReportedBadge({ id }: { id: string }): ReactNode {
  const { data } = useQuery({
    queryKey: ['open reports'],
    queryFn: () => listReports({ limit: MAX_OPEN }),
    refetchInterval: REFRESH_MS,
  });
  return data?.items.some(({ transactionId }) => transactionId === id) && <Badge color="red">Reported</Badge>;
}

/** Says that a payment has been reported. `isPlain` has no link, as in a dialog. */
export function ReportNote({
  transaction,
  isPlain,
}: {
  transaction: Transaction;
  isPlain?: boolean;
}): ReactNode {
  const { id, type, status, claimedBy } = transaction;
  const { data, error } = useQuery({
    queryKey: ['report of', id],
    queryFn: () => listReports({ transactionId: id }),
    enabled: type === 'Transfer' || type === 'Withdrawal',
  });
  // Silence would pass for "nothing is wrong".
  if (error)
    return (
      <Alert color="yellow" role="note">
        We could not check whether this has been reported.
      </Alert>
    );
  const report = data?.items[0];
  if (!report) return null;
  return (
    <Alert color={report.outcome ? 'gray' : 'red'} role="note">
      {report.outcome
        ? `Its sender reported it, and the answer was ${report.outcome}.`
        : 'Its sender has reported it, and waits for an answer.'}{' '}
      {!report.outcome &&
        status === 'Processing' &&
        claimedBy === null &&
        'Until then, nobody can claim it. '}
      {!isPlain && <TextLink to={`/reports/${report.id}`}>Open the report</TextLink>}
    </Alert>
  );
}
