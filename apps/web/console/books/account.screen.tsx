import { SearchX } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, download, Empty, type Schemas, unwrap } from '../../shared';
import {
  DownloadButton,
  ENTRY_COLUMNS,
  FilterBar,
  Page,
  PagedTable,
  PERIOD_FILTERS,
  pickFilters,
  Section,
  useCurrencies,
  useFilters,
  usePathId,
} from '../kit';
import { type Account, ACCOUNTS, isAccount } from './account.words';

const BACK = { to: '/books', label: 'Books' };

export default function AccountScreen(): ReactElement {
  const name = usePathId();
  if (isAccount(name)) return <AccountPage name={name} />;
  return (
    <Page title="Account not found" back={BACK}>
      <Section>
        <Empty icon={SearchX} title="The books have no such account" />
      </Section>
    </Page>
  );
}

function AccountPage({ name }: { name: Account }): ReactElement {
  const query = pickFilters(useFilters()[0], ['currency', 'from', 'to']);
  const currencies = useCurrencies();
  const path = { name };
  const save = (): Promise<void> =>
    download(
      `${['statement', name, query.currency, query.from, query.to].filter(Boolean).join('-')}.csv`,
      api.GET('/api/v1/admin/wallets/accounts/{name}/statement', {
        params: { path, query },
        parseAs: 'blob',
      }),
    );
  return (
    <Page
      title={`${name} account`}
      description={ACCOUNTS[name]}
      back={BACK}
      actions={<DownloadButton save={save}>Download CSV</DownloadButton>}
    >
      <Section>
        <FilterBar
          filters={[
            { name: 'currency', label: 'Currency', options: currencies, anyLabel: 'All' },
            ...PERIOD_FILTERS,
          ]}
        />
        <PagedTable
          label="Entries"
          queryKey={['account-entries', name, query]}
          load={async (page) =>
            // It is CSV only when that is asked for.
            (await unwrap(
              api.GET('/api/v1/admin/wallets/accounts/{name}/entries', {
                params: { path, query: { ...query, ...page } },
              }),
            )) as Schemas['EntryPage']
          }
          columns={ENTRY_COLUMNS}
          linkOf={({ transactionId }) => `/transactions/${transactionId}`}
          empty={<Empty title="No entries">Nothing that matches has been booked to this account.</Empty>}
        />
      </Section>
    </Page>
  );
}
