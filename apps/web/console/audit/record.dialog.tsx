import { Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { DateTime } from '../../shared';
import { type Column, DataTable, Dialog, Facts, Id } from '../kit';
import { actionWords, type AuditRecord, NO_SUBJECT, subjectOf } from './audit.words';

/** As it is stored: an auditor wants the record, and not our reading of it. */
function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function valueColumn(title: string, values: AuditRecord['after']): Column<string> {
  return { title, kind: 'prose', cell: (name) => <bdi>{textOf(values?.[name]) || '–'}</bdi> };
}

export function RecordDialog({ record }: { record: AuditRecord }): ReactElement {
  const { before, after } = record;
  const changed = Object.keys({ ...before, ...after }).filter(
    (name) => textOf(before?.[name]) !== textOf(after?.[name]),
  );
  return (
    <Dialog title={actionWords(record)} size={640}>
      <Stack>
        <Facts
          facts={{
            When: <DateTime value={record.createdAt} />,
            Who: record.callerName,
            'Login id': <Id value={record.callerId} />,
            Roles: record.roles.join(', '),
            'IP address': record.ipAddress,
            Subject: subjectOf(record).label,
            'Subject id': !NO_SUBJECT.test(record.subjectId) && <Id value={record.subjectId} isWhole />,
            'Request id': record.requestId,
            Reason: record.reason,
          }}
        />
        <DataTable
          label="What changed"
          rows={changed}
          columns={[
            { title: 'Field', cell: (name) => name },
            ...(before ? [valueColumn('Before', before)] : []),
            valueColumn(before ? 'After' : 'Value', after),
          ]}
          empty={null}
        />
      </Stack>
    </Dialog>
  );
}
