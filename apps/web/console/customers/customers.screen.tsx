import { Users } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, unwrap } from '../../shared';
import {
  type Filter,
  FilterBar,
  Page,
  PagedTable,
  PERIOD_FILTERS,
  pickFilters,
  Section,
  useFilters,
} from '../kit';
import { KYC_STATUSES } from './customer.queries';
import { CUSTOMER_COLUMNS } from './customer.views';

const FILTERS: Filter[] = [
  { name: 'q', label: 'Name or email' },
  { name: 'status', label: 'Status', options: ['Active', 'Closed'] },
  { name: 'kycStatus', label: 'KYC', options: KYC_STATUSES },
  ...PERIOD_FILTERS,
];

export default function CustomersScreen(): ReactElement {
  const [all] = useFilters();
  const filters = pickFilters(
    all,
    FILTERS.map(({ name }) => name),
  );
  return (
    <Page title="Customers" description="Newest first. A name or an email is matched by how it starts.">
      <Section>
        <FilterBar filters={FILTERS} />
        <PagedTable
          label="Customers"
          queryKey={['customers', filters]}
          load={(page) =>
            unwrap(api.GET('/api/v1/admin/customers', { params: { query: { ...filters, ...page } } }))
          }
          columns={CUSTOMER_COLUMNS}
          linkOf={({ id }) => `/customers/${id}`}
          empty={<Empty icon={Users} title="No customers found" />}
        />
      </Section>
    </Page>
  );
}
