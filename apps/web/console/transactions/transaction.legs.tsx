import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Amount, api, Loaded, unwrap } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { DataTable, Nothing, Section, TextLink } from '../kit';
import type { Transaction } from './transaction.rules';

const HELD = 'Not posted yet. The payer’s money is set aside, and this is how it will move.';
const STATES: Partial<Record<string, string>> = {
  Posted: 'As posted to the ledger.',
  Held: HELD,
  Committed: HELD,
};

export function Legs({ transaction: { id, status } }: { transaction: Transaction }): ReactElement {
  const query = useQuery({
    queryKey: ['legs', id, status],
    queryFn: () =>
      unwrap(api.GET('/api/v1/admin/wallets/legs', { params: { query: { transactionId: id } } })),
  });
  return (
    <Section title="Legs" description={STATES[query.data?.state ?? '']}>
      <Loaded query={query} rows={2}>
        {({ items }) => (
          <DataTable
            label="Legs"
            rows={items}
            columns={[
              {
                title: 'Account',
                cell: ({ walletId, account, currency }) =>
                  walletId ? <TextLink to={`/wallets/${walletId}`}>{currency} wallet</TextLink> : account,
              },
              {
                title: 'Owner',
                kind: 'text',
                cell: ({ customerId }) => (customerId ? <CustomerName of={customerId} /> : 'The operator'),
              },
              {
                title: 'Amount',
                kind: 'amount',
                cell: ({ amount, currency }) => <Amount value={amount} currency={currency} signed fw={600} />,
              },
            ]}
            empty={<Nothing>No money has moved, and none is held.</Nothing>}
          />
        )}
      </Loaded>
    </Section>
  );
}
