import { useQuery } from '@tanstack/react-query';
import { Navigate } from '@tanstack/react-router';
import { SearchX } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty, Loaded } from '../../shared';
import { CUSTOMER_COLUMNS } from '../customers/customer.views';
import { type Column, DataTable, Page, Section, TextLink, useFilters, useMay } from '../kit';
import { TRANSACTION_COLUMNS } from '../transactions/transactions.table';
import { WALLET_COLUMNS } from '../wallets/wallet.columns';
import { find, type Found, MAX_FOUND } from './search.finder';

const NOTHING: Found = { customers: [], wallets: [], transactions: [] };

export default function SearchScreen(): ReactElement {
  const mayBrowse = useMay()('Admin');
  const text = useFilters()[0].q?.trim() ?? '';
  // Never from the cache: an old single result would be opened before the new ones had come.
  const query = useQuery({
    queryKey: ['search', text],
    queryFn: () => (text ? find(text, mayBrowse) : NOTHING),
    gcTime: 0,
  });
  return (
    <Page
      title="Search"
      description={
        text && (
          <>
            For{' '}
            <q>
              <bdi>{text}</bdi>
            </q>
          </>
        )
      }
    >
      <Loaded query={query}>{(found) => <Results found={found} text={text} mayBrowse={mayBrowse} />}</Loaded>
    </Page>
  );
}

function Results({
  found,
  text,
  mayBrowse,
}: {
  found: Found;
  text: string;
  mayBrowse: boolean;
}): ReactElement {
  const kinds = Object.keys(found) as (keyof Found)[];
  const [first, second] = kinds.flatMap((kind) => found[kind].map(({ id }) => `/${kind}/${id}`));
  if (first && !second) return <Navigate to={first} replace />;
  if (!first) {
    return (
      <Section>
        <Empty icon={SearchX} title="Nothing found">
          {mayBrowse
            ? 'Try the start of a name or an email, or a whole customer number, reference or id.'
            : 'Give a whole email, customer number, reference or id. Only admins can search by name.'}
        </Empty>
      </Section>
    );
  }
  const list = <Row extends { id: string }>(
    title: string,
    rows: Row[],
    columns: Column<Row>[],
    filters = {},
  ): ReactElement | false => {
    const path = `/${title.toLowerCase()}`;
    const more = rows.length >= MAX_FOUND && (
      <TextLink to={path} filters={filters} className="small">
        See all
      </TextLink>
    );
    return (
      rows.length > 0 && (
        <Section title={title} actions={more}>
          <DataTable
            label={title}
            rows={rows}
            columns={columns}
            linkOf={({ id }) => `${path}/${id}`}
            empty={null}
          />
        </Section>
      )
    );
  };
  return (
    <>
      {list('Customers', found.customers, CUSTOMER_COLUMNS, { q: text })}
      {list('Wallets', found.wallets, WALLET_COLUMNS)}
      {list('Transactions', found.transactions, TRANSACTION_COLUMNS, { reference: text })}
    </>
  );
}
