import { Badge, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Amount, StatusBadge, statusWords } from '../../../shared';
import { type Column, type Filters, PagedTable } from '../../kit';
import { type Line, type Movement, REFRESH_MS, searchLines } from '../bank.queries';
import { amountColumn, DAY_COLUMN } from '../bank.views';
import { lineText, whyOpen } from './line.words';

export function LineStatus({ line: { status, isBusy, openBecause } }: { line: Line }): ReactElement {
  if (status === 'Booked' || status === 'Matched') return <Badge color="green">{status}</Badge>;
  if (status === 'Open' && isBusy) return <Badge color="yellow">Under way</Badge>;
  if (status === 'Open' && openBecause === 'suspect_debit') return <Badge color="red">Suspect</Badge>;
  return <StatusBadge status={status} />;
}

export const TEXT_COLUMN: Column<Line> = { title: 'Text', kind: 'text', cell: lineText };

const COLUMNS: Column<Line>[] = [
  DAY_COLUMN,
  {
    title: 'Amount',
    kind: 'amount',
    cell: ({ status, amount, rest, currency }) => (
      <>
        <Amount value={amount} currency={currency} signed fw={600} />
        {status === 'Open' && rest !== amount && (
          <Text size="xs" c="dimmed">
            <Amount value={rest} currency={currency} signed /> open
          </Text>
        )}
      </>
    ),
  },
  TEXT_COLUMN,
  { title: 'Status', cell: (line) => <LineStatus line={line} /> },
  { title: 'Why it is open', kind: 'prose', cell: (line) => line.status === 'Open' && whyOpen(line) },
];

export function movementColumns(currency: string): Column<Movement>[] {
  return [
    {
      title: 'Type',
      cell: ({ type, status }) => `${statusWords(type)}${status === 'Completed' ? '' : ' (not ended)'}`,
    },
    DAY_COLUMN,
    amountColumn(currency),
    { title: 'Customer', cell: ({ customerNumber }) => customerNumber },
    { title: 'Reference', kind: 'text', cell: ({ reference }) => reference },
  ];
}

interface LinesTableProps {
  filters: Filters;
  /** When it changes, the lines are read again. */
  version?: string;
  empty: ReactNode;
}

export function LinesTable({ filters, version, empty }: LinesTableProps): ReactElement {
  return (
    <PagedTable
      label="Lines"
      queryKey={['bank lines', filters, version]}
      load={(page) => searchLines({ ...filters, ...page })}
      columns={COLUMNS}
      linkOf={({ id }) => `/bank/lines/${id}`}
      refreshMs={REFRESH_MS}
      empty={empty}
    />
  );
}
