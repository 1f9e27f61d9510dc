import { Badge, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { DateTime, type Schemas } from '../../shared';
import { type Column, DataTable, Nothing, Section, TextLink } from '../kit';

export function AddressesSection({ report }: { report: Schemas['PaymentReportCase'] }): ReactElement {
  const { recentAddresses, transaction, ipAddress: reportedFrom } = report;
  const columns: Column<Schemas['SenderAddress']>[] = [
    {
      title: 'Address',
      cell: ({ ipAddress }) => (
        <Group gap={6}>
          <TextLink to="/transactions" filters={{ ipAddress }}>
            {ipAddress}
          </TextLink>
          {ipAddress === transaction.ipAddress && <Badge color="red">This payment</Badge>}
          {ipAddress === reportedFrom && <Badge color="blue">The report</Badge>}
        </Group>
      ),
    },
    { title: 'Payments', kind: 'amount', cell: ({ payments }) => payments },
    { title: 'First', cell: ({ firstAt }) => <DateTime value={firstAt} /> },
    { title: 'Last', cell: ({ lastAt }) => <DateTime value={lastAt} /> },
  ];
  const isNew = reportedFrom && recentAddresses.every(({ ipAddress }) => ipAddress !== reportedFrom);
  return (
    <Section
      title="The sender’s addresses"
      description={`Where their last 200 payments came from.${isNew ? ` The report came from ${reportedFrom}, which is none of these.` : ''}`}
    >
      <DataTable
        label="Addresses"
        rows={recentAddresses}
        columns={columns}
        empty={<Nothing>No address was recorded.</Nothing>}
      />
    </Section>
  );
}
