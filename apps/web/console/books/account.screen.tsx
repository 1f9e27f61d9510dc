import { Button, Group, Text } from '@mantine/core';
import { SearchX } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, Empty, formatDateTime, type Schemas, unwrap } from '../../shared';
import {
  DownloadButtons,
  ENTRY_COLUMNS,
  FilterBar,
  Page,
  PagedTable,
  PERIOD_FILTERS,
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
  const [{ currency, from, to, at }, change] = useFilters();
  // A past trial balance leads here with its moment, which takes the place of the last day.
  const query = { currency, from, to: at ?? to };
  const currencies = useCurrencies();
  const path = { name };

  return (
    <Page
      title={`${name} account`}
      description={ACCOUNTS[name]}
      back={{ ...BACK, filters: { at } }}
      actions={
        <DownloadButtons
          verb="Download"
          fileName={['statement', name, currency, from, query.to].filter(Boolean).join('-')}
          load={(format) =>
            api.GET('/api/v1/admin/wallets/accounts/{name}/statement', {
              params: { path, query: { ...query, ...format } },
              parseAs: 'blob',
            })
          }
        />
      }
    >
      <Section>
        {at && !Number.isNaN(Date.parse(at)) && (
          <Group gap="xs">
            <Text size="sm" fw={600}>
              As it was on {formatDateTime(at)}
            </Text>
            <Button size="xs" variant="subtle" onClick={() => change({ at: '' })}>
              Back to now
            </Button>
          </Group>
        )}
        <FilterBar
          filters={[
            { name: 'currency', label: 'Currency', options: currencies, anyLabel: 'All' },
            ...PERIOD_FILTERS.filter((filter) => !at || filter.name !== 'to'),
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
