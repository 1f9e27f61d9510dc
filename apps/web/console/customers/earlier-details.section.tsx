import type { ReactElement } from 'react';
import { api, DateTime, type Schemas, statusWords, unwrap } from '../../shared';
import { type Column, Nothing, PagedTable, Section } from '../kit';

type Earlier = Schemas['EarlierDetails'];

const FIELDS: Record<Earlier['changedFields'][number], string> = {
  firstName: 'First name',
  lastName: 'Last name',
  email: 'Email',
  phoneNumber: 'Phone',
  kycStatus: 'KYC',
};

const COLUMNS: Column<Earlier>[] = [
  {
    title: 'Was',
    kind: 'prose',
    cell: (earlier) =>
      earlier.changedFields.map((name) => (
        <div key={name}>
          {FIELDS[name]}:{' '}
          <bdi>{name === 'kycStatus' ? statusWords(earlier[name]) : (earlier[name] ?? '') || 'none'}</bdi>
        </div>
      )),
  },
  { title: 'Until', cell: ({ changedAt }) => <DateTime value={changedAt} /> },
];

export function EarlierDetails({ id }: { id: string }): ReactElement {
  return (
    <Section title="Earlier details">
      <PagedTable
        label="Earlier details"
        queryKey={['earlier-details', id]}
        load={(query) =>
          unwrap(api.GET('/api/v1/admin/customers/{id}/history', { params: { path: { id }, query } }))
        }
        pageSize={10}
        columns={COLUMNS}
        empty={<Nothing>None are kept.</Nothing>}
      />
    </Section>
  );
}
