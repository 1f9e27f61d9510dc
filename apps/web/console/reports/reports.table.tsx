import { CheckCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { DateTime, Empty } from '../../shared';
import { type Column, customerNumberOf, type Filter, FilterBar, PagedTable, useFilters } from '../kit';
import { REFRESH_MS, WAITING } from '../queues/waiting.column';
import { COLUMN } from '../transactions/transactions.table';
import { listReports, type Report } from './report.queries';
import { REASON_WORDS, ReportStatus } from './report.views';

const FILTERS: Filter[] = [
  {
    name: 'status',
    label: 'Show',
    anyLabel: 'Open',
    options: [{ value: 'Resolved', label: 'Resolved, newest first' }],
  },
  {
    name: 'customerNumber',
    label: 'Customer number',
    read: (typed) => {
      const value = customerNumberOf(typed);
      return value ? { value } : { problem: 'Enter its 8 digits.' };
    },
  },
];

const COLUMNS: Column<Report>[] = [
  ...[COLUMN.type, COLUMN.amount, COLUMN.from, COLUMN.to].map((column) => ({
    ...column,
    cell: ({ transaction }: Report) => column.cell(transaction),
  })),
  { title: 'Reason', cell: ({ reason }) => REASON_WORDS[reason] },
  { title: 'Their words', kind: 'text', cell: ({ description }) => description },
];

const ANSWER: Column<Report>[] = [
  { title: 'Outcome', cell: (report) => <ReportStatus report={report} /> },
  { title: 'Resolved', cell: ({ resolvedAt }) => resolvedAt && <DateTime value={resolvedAt} /> },
];

export function ReportsTable(): ReactElement {
  const [{ status, customerNumber }] = useFilters();
  const isResolved = status === 'Resolved';
  const filters = { customerNumber, ...(isResolved ? { status, order: 'newest' } : { status: 'Open' }) };
  return (
    <>
      <FilterBar filters={FILTERS} />
      <PagedTable
        label="Reports"
        queryKey={['reports', filters]}
        load={(page) => listReports({ ...filters, ...page })}
        columns={[...COLUMNS, ...(isResolved ? ANSWER : [WAITING])]}
        linkOf={({ id }) => `/reports/${id}`}
        refreshMs={REFRESH_MS}
        empty={
          <Empty
            icon={CheckCheck}
            title={isResolved || customerNumber ? 'No such reports' : 'Nothing waits here'}
          />
        }
      />
    </>
  );
}
