import { Text } from '@mantine/core';
import { ScrollText } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { DateTime, Empty, useSession } from '../../shared';
import {
  ActionButton,
  type Column,
  type Filter,
  FilterBar,
  ID_FILTER,
  Page,
  PagedTable,
  PERIOD_FILTERS,
  Section,
  TextLink,
  useFilters,
} from '../kit';
import { mergedPage } from './audit.merger';
import { readersOf, TRAILS } from './audit.queries';
import { actionWords, type AuditRecord, subjectOf } from './audit.words';
import { RecordDialog } from './record.dialog';

const FILTERS: Filter[] = [
  { name: 'trail', label: 'Area', options: TRAILS, anyLabel: 'All' },
  { name: 'callerName', label: 'Who (email)' },
  {
    name: 'subjectId',
    label: 'Subject id',
    ...ID_FILTER,
  },
  ...PERIOD_FILTERS,
];

/** A link sets it, and it shows only then. */
const LOGIN_FILTER: Filter = { name: 'callerId', label: 'Login id' };

function Subject({ record }: { record: AuditRecord }): ReactNode {
  const { label, to } = subjectOf(record);
  return to ? <TextLink to={to}>{label}</TextLink> : label;
}

export default function AuditScreen(): ReactElement {
  const [filters] = useFilters();
  const session = useSession();
  const columns: Column<AuditRecord>[] = [
    { title: 'When', cell: ({ createdAt }) => <DateTime value={createdAt} /> },
    {
      title: 'Who',
      kind: 'text',
      cell: ({ callerId, callerName }) => (
        <TextLink to="/audit" filters={{ ...filters, callerId }}>
          <bdi title={callerName}>{callerName}</bdi>
        </TextLink>
      ),
    },
    {
      title: 'What',
      kind: 'text',
      cell: (record) => (
        <>
          {actionWords(record)}
          <Text size="xs" c="dimmed" truncate>
            <bdi>{record.reason}</bdi>
          </Text>
        </>
      ),
    },
    { title: 'Subject', cell: (record) => <Subject record={record} /> },
    {
      title: 'Details',
      kind: 'actions',
      cell: (record) => (
        <ActionButton
          policy="Admin"
          size="compact-sm"
          variant="subtle"
          dialog={<RecordDialog record={record} />}
        >
          Details
        </ActionButton>
      ),
    },
  ];
  return (
    <Page title="Audit trail" description="What staff and services did, in all modules, newest first.">
      <Section>
        <FilterBar filters={filters.callerId ? [...FILTERS, LOGIN_FILTER] : FILTERS} />
        <PagedTable
          label="Audit records"
          queryKey={['audit', filters]}
          load={(page) => mergedPage(readersOf(filters, session), page)}
          columns={columns}
          empty={
            <Empty icon={ScrollText} title="No records">
              Nothing that matches has been done.
            </Empty>
          }
        />
      </Section>
    </Page>
  );
}
