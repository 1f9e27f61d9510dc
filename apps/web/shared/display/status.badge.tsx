import { Badge, type BadgeProps } from '@mantine/core';
import type { ReactElement } from 'react';
import { wordsFor } from '../words/message.list';

const STATUSES_BY_COLOUR = {
  green: [
    'Completed',
    'Active',
    'Paid',
    'Delivered',
    'Approve',
    'IdentityVerified',
    'VideoVerified',
    'Enterprise',
  ],
  yellow: ['Pending', 'InReview', 'Review', 'ToPay'],
  blue: ['Processing', 'BeingPaid', 'Open', 'EmailVerified'],
  red: ['Failed', 'Frozen', 'Declined', 'Decline'],
};

/** Any of the API's enum values as words: `InReview` is "In review". */
export function statusWords(status: string): string {
  return (
    wordsFor(`status.${status}`) ?? status.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}

export function StatusBadge({ status, ...props }: { status: string } & BadgeProps): ReactElement {
  const colour = Object.entries(STATUSES_BY_COLOUR).find(([, statuses]) => statuses.includes(status))?.[0];
  return (
    <Badge component="span" color={colour ?? 'gray'} {...props}>
      {statusWords(status)}
    </Badge>
  );
}
