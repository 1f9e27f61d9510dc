import { Badge } from '@mantine/core';
import type { ReactElement } from 'react';
import { DateTime, formatMoney } from '../../../shared';
import { Login } from '../../kit';
import type { PayoutFile } from '../bank.queries';

const STATUSES: Record<PayoutFile['status'], [words: string, colour: string]> = {
  Making: ['Being made', 'blue'],
  Ready: ['To download', 'yellow'],
  Fetched: ['Downloaded', 'green'],
  Empty: ['Nothing to pay', 'gray'],
};

export function FileStatus({ file }: { file: PayoutFile }): ReactElement {
  const [words, colour] = STATUSES[file.status];
  return <Badge color={colour}>{words}</Badge>;
}

/** "2 payouts, €50.00 in all" */
export function contentWords({ count, total, currency }: PayoutFile): string {
  return `${count} ${count === 1 ? 'payout' : 'payouts'}, ${formatMoney(total, currency)} in all`;
}

export function Fetches({ file }: { file: PayoutFile }): ReactElement[] {
  return file.fetches.map(({ fetchedBy, fetchedAt }) => (
    <div key={fetchedAt}>
      <Login id={fetchedBy} trail="bank" />, <DateTime value={fetchedAt} />
    </div>
  ));
}
