import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Amount, api, Loaded, unwrap } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { DataTable, Nothing, Section, TextLink } from '../kit';
import type { Transaction } from './transaction.rules';

function stateWords(state: string | null | undefined, hasPayer: boolean): string | undefined {
  if (state === 'Posted') return 'As posted to the ledger.';
  if (state !== 'Held' && state !== 'Committed') return undefined;
  return `Not posted yet. ${hasPayer ? 'The payer’s money is set aside, and this' : 'This'} is how it will move.`;
}

export function Legs({
  transaction: { id, status, senderCustomerNumber },
}: {
  transaction: Transaction;
}): ReactElement {
  const query = useQuery({
    queryKey: ['legs', id, status],
    queryFn: () =>
      unwrap(api.GET('/api/v1/admin/wallets/legs', { params: { query: { transactionId: id } } })),
  });
  return (
    <Section title="Legs" description={stateWords(query.data?.state, senderCustomerNumber !== null)}>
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
