import { Wallet as WalletIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, unwrap } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { FilterBar, Page, PagedTable, pickFilters, Section, useCurrencies, useFilters } from '../kit';
import { WALLET_COLUMNS } from './wallet.columns';

const COLUMNS = WALLET_COLUMNS.toSpliced(1, 0, {
  title: 'Customer',
  kind: 'text',
  cell: ({ customerId }) => <CustomerName of={customerId} />,
});

export default function WalletsScreen(): ReactElement {
  const [all] = useFilters();
  const filters = pickFilters(all, ['status', 'currency', 'inDebt']);
  return (
    <Page title="Wallets" description="Newest first. To find one person’s wallets, search for them.">
      <Section>
        <FilterBar
          filters={[
            { name: 'status', label: 'Status', options: ['Active', 'Frozen', 'Closed'] },
            { name: 'currency', label: 'Currency', options: useCurrencies() },
            {
              name: 'inDebt',
              label: 'Debt',
              options: [
                { value: 'true', label: 'In debt' },
                { value: 'false', label: 'Not in debt' },
              ],
            },
          ]}
        />
        <PagedTable
          label="Wallets"
          queryKey={['wallets', filters]}
          load={(page) =>
            unwrap(api.GET('/api/v1/admin/wallets', { params: { query: { ...filters, ...page } } }))
          }
          pageSize={12}
          columns={COLUMNS}
          linkOf={({ id }) => `/wallets/${id}`}
          empty={<Empty icon={WalletIcon} title="No wallets found" />}
        />
      </Section>
    </Page>
  );
}
