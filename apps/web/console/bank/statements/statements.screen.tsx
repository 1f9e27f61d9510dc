import { Badge, Button, Group } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import { FileText } from 'lucide-react';
import type { ReactElement } from 'react';
import { Amount, api, DateTime, Empty, Loaded, unwrap } from '../../../shared';
import { type Column, FilterBar, PagedTable, pickFilters, Section, useFilters, useMay } from '../../kit';
import { BankPage, bankScreen } from '../bank.frame';
import { isActive, REFRESH_MS, type Statement, useAccounts } from '../bank.queries';
import { AccountName, NoAccount } from '../bank.views';
import { StatementStatus } from './statement.views';

const COLUMNS: Column<Statement>[] = [
  { title: 'Closing date', cell: ({ closingDate }) => <DateTime value={closingDate} dateOnly /> },
  { title: 'Account', kind: 'text', cell: ({ accountId }) => <AccountName id={accountId} /> },
  {
    title: 'Closing balance',
    kind: 'amount',
    cell: ({ closingBalance, currency }) => <Amount value={closingBalance} currency={currency} fw={600} />,
  },
  { title: 'New lines', kind: 'amount', cell: ({ newLines }) => newLines },
  { title: 'Open', kind: 'amount', cell: ({ outcome }) => outcome.open },
  {
    title: 'Status',
    cell: (statement) => (
      <Group gap={4} wrap="nowrap" w="max-content">
        <StatementStatus statement={statement} />
        {statement.missingSequenceNumbers.length > 0 && <Badge color="yellow">Gap before it</Badge>}
      </Group>
    ),
  },
  { title: 'Uploaded', cell: ({ createdAt }) => <DateTime value={createdAt} /> },
];

export default bankScreen(function StatementsScreen(): ReactElement {
  const [filters] = useFilters();
  const query = useAccounts();
  const accounts = query.data?.filter(isActive) ?? [];
  const given = pickFilters(filters, ['accountId']);
  const mayUpload = useMay()('Officer') && accounts.length > 0;
  return (
    <BankPage
      title="Statements"
      description="What the bank says has happened. Lines that are certain are booked, and the others wait for a person."
      actions={
        mayUpload && (
          <Button renderRoot={(props) => <Link to="/bank/upload" search={given} {...props} />}>
            Upload statements
          </Button>
        )
      }
    >
      <Section>
        {accounts.length > 1 && (
          <FilterBar
            filters={[
              {
                name: 'accountId',
                label: 'Account',
                options: accounts.map(({ id, name }) => ({ value: id, label: name })),
              },
            ]}
          />
        )}
        <Loaded query={query}>
          {() => (
            <PagedTable
              label="Statements"
              queryKey={['statements', given]}
              load={(page) =>
                unwrap(api.GET('/api/v1/admin/bank/statements', { params: { query: { ...given, ...page } } }))
              }
              columns={COLUMNS}
              linkOf={({ id }) => `/bank/statements/${id}`}
              refreshMs={REFRESH_MS}
              empty={
                accounts.length > 0 ? <Empty icon={FileText} title="No statements yet" /> : <NoAccount />
              }
            />
          )}
        </Loaded>
      </Section>
    </BankPage>
  );
});
