import { Alert, Badge, Progress, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatDate, formatMoney } from '../../../shared';
import type { Statement } from '../bank.queries';

const STATUSES: Record<Statement['status'], [words: string, colour: string]> = {
  InReview: ['Needs approval', 'yellow'],
  Booking: ['Being booked', 'blue'],
  Booked: ['Booked', 'green'],
  Rejected: ['Rejected', 'gray'],
  Voiding: ['Being voided', 'blue'],
  Voided: ['Voided', 'gray'],
};

export function isWorkedOn({ status }: Statement): boolean {
  return status === 'Booking' || status === 'Voiding';
}

/** Who asked for its voiding, while that waits for a second officer. */
export function voidAskerOf({ status, voidRequestedBy }: Statement): string | null {
  return status.startsWith('Void') ? null : voidRequestedBy;
}

export function StatementStatus({ statement }: { statement: Statement }): ReactElement {
  const [words, colour] = voidAskerOf(statement)
    ? ['Voiding needs approval', 'yellow']
    : STATUSES[statement.status];
  return <Badge color={colour}>{words}</Badge>;
}

export function statementFacts(statement: Statement): Record<string, string> {
  const { id, status, closingBalance, closingDate, currency, lines, newLines, topUps, outcome } = statement;
  const results = `${outcome.booked} booked, ${outcome.matched} matched, ${outcome.open} open`;
  return {
    'Closing balance': `${formatMoney(closingBalance, currency)} on ${formatDate(closingDate)}`,
    Lines: newLines === 0 && lines > 0 ? `${lines}, and none is new` : `${lines}, of which ${newLines} new`,
    'Top-ups': formatMoney(topUps, currency),
    [id === null ? 'They would be' : 'They are']:
      newLines > 0 && (id === null || status.startsWith('Book')) ? results : '',
  };
}

export function BookingProgress({
  statement: { id, status, newLines, outcome },
}: {
  statement: Statement;
}): ReactNode {
  if (id === null || status !== 'Booking' || newLines === 0) return null;
  const tried = newLines - outcome.due;
  return (
    <Stack gap={4}>
      <Progress aria-label="Lines tried" value={(100 * tried) / newLines} />
      <Text size="xs" c="dimmed">
        {tried} of {newLines} lines tried
      </Text>
    </Stack>
  );
}

export function SequenceGap({
  statement: { missingSequenceNumbers: missing },
}: {
  statement: Statement;
}): ReactNode {
  if (missing.length === 0) return null;
  return (
    <Alert
      color="yellow"
      role="note"
      title={`Missing before this one: the bank’s number ${missing.join(', ')}`}
    >
      The balance adds up, but a day whose payments cancel out would not show. Look at the missing days at the
      bank.
    </Alert>
  );
}
