import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { api, DateTime, type Schemas, statusWords, unwrap } from '../../shared';
import { type Column, Nothing, PagedTable, Section, staffRoleOf } from '../kit';

type AuditRecord = Schemas['AuditRecord'];

const CHANGES: Partial<Record<string, string>> = {
  'customer.correct': 'Details edited',
  'customer.verify-email': 'Email verified',
  'customer.export': 'Data downloaded',
  'customer.close': 'Account closed',
  'customer.reopen': 'Account reopened',
  'customer.erase': 'Personal data erased',
};

function changeOf({ action, after }: AuditRecord): string {
  if (action === 'customer.kyc') return `KYC set to ${statusWords(String(after?.kycStatus)).toLowerCase()}`;
  return CHANGES[action] ?? action;
}

/** An identity provider's integration is `kyc-client`, and a plugin's module is `<its name>-client`. */
function authorOf({ callerId, callerName, roles }: AuditRecord): string {
  if (staffRoleOf(roles)) return callerName;
  if (callerName.endsWith('-client')) return `${callerName} (automatic)`;
  return callerName === callerId ? 'The customer' : callerName;
}

const COLUMNS: Column<AuditRecord>[] = [
  {
    title: 'Change',
    kind: 'prose',
    cell: (record) => (
      <>
        {changeOf(record)}
        <Text size="xs" c="dimmed">
          <bdi>{record.reason}</bdi>
        </Text>
        {typeof record.after?.evidence === 'string' && (
          <Text size="xs" c="dimmed">
            Evidence: <bdi>{record.after.evidence}</bdi>
          </Text>
        )}
      </>
    ),
  },
  { title: 'By', kind: 'text', cell: authorOf },
  { title: 'Date', cell: ({ createdAt }) => <DateTime value={createdAt} /> },
];

/** From the audit trail, and so for admins only. */
export function CustomerHistory({ id }: { id: string }): ReactElement {
  return (
    <Section title="Changes to the account">
      <PagedTable
        label="Changes to the account"
        queryKey={['customer-history', id]}
        load={(page) =>
          unwrap(api.GET('/api/v1/admin/customers/audit', { params: { query: { subjectId: id, ...page } } }))
        }
        pageSize={10}
        columns={COLUMNS}
        empty={<Nothing>Nothing has been changed.</Nothing>}
      />
    </Section>
  );
}
