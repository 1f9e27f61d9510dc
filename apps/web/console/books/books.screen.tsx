import { Badge, Button, Group } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { Amount, api, formatDateTime, isZero, Loaded, type Schemas, unwrap } from '../../shared';
import {
  ActionButton,
  type Column,
  DataTable,
  minorOf,
  Page,
  Section,
  TextLink,
  TimeInput,
  timeProblem,
  useCurrencies,
  useFilters,
} from '../kit';
import { ACCOUNTS, isAccount } from './account.words';
import { BalancesDialog, JournalDialog } from './accountant.dialogs';
import { SealSection } from './seal.section';

type Balances = Schemas['TrialBalance']['items'];

/** The list of wallets has today's debts, so those of the past lead nowhere. */
const owedColumns = (isPast: boolean): Column<Balances[number]>[] => [
  { title: 'Currency', cell: ({ currency }) => <b>{currency}</b> },
  {
    title: 'Owed to customers',
    kind: 'amount',
    cell: ({ owed = '0', currency }) => <Amount value={owed} currency={currency} />,
  },
  {
    title: 'Their debts',
    kind: 'amount',
    cell: ({ debts = '0', currency }) =>
      isZero(debts) || isPast ? (
        <Amount value={debts} currency={currency} c={isZero(debts) ? 'dimmed' : undefined} />
      ) : (
        <TextLink to="/wallets" filters={{ currency, inDebt: 'true' }}>
          <Amount value={debts} currency={currency} />
        </TextLink>
      ),
  },
];

export default function BooksScreen(): ReactElement {
  const [{ at }] = useFilters();
  const query = useQuery({
    queryKey: at ? ['trial-balance', at] : ['trial-balance'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/wallets/accounts', { params: { query: { at } } })),
  });
  const currencies = useCurrencies();
  const isTime = at && !Number.isNaN(Date.parse(at));
  return (
    <Page
      title="Books"
      description="Customers’ money and the operator’s own accounts. Each currency sums to zero."
      actions={
        currencies.length > 0 && (
          <>
            <ActionButton policy="Support" dialog={<BalancesDialog currencies={currencies} at={at} />}>
              Export balances
            </ActionButton>
            <ActionButton policy="Support" dialog={<JournalDialog />}>
              Export the journal
            </ActionButton>
          </>
        )
      }
    >
      <Section
        title="Trial balance"
        description={isTime ? `As it was on ${formatDateTime(at)}` : 'As it is now'}
        actions={<MomentForm key={at} />}
      >
        <Loaded query={query}>{({ items }) => <TrialBalance balances={items} at={at} />}</Loaded>
      </Section>
      <Section
        title="Customers’ money"
        description="A debt does not lower what the other customers are owed."
      >
        <Loaded query={query}>
          {({ items }) => (
            <DataTable
              label="Customers’ money"
              rows={items.filter(({ name }) => name === 'Customers')}
              columns={owedColumns(!!at)}
              empty={null}
            />
          )}
        </Loaded>
      </Section>
      <Section title="Accounts" description="Open one for its entries and its statement.">
        <DataTable
          label="Accounts"
          rows={Object.entries(ACCOUNTS)}
          columns={[
            { title: 'Account', cell: ([name]) => name },
            { title: 'What its balance is', cell: ([, about]) => about },
          ]}
          linkOf={([name]) => `/books/${name}`}
          filtersOf={() => ({ at })}
          empty={null}
        />
      </Section>
      <SealSection />
    </Page>
  );
}

function MomentForm(): ReactElement {
  const [{ at = '' }, change] = useFilters();
  const form = useForm({ initialValues: { at }, validate: { at: timeProblem } });
  return (
    <form noValidate onSubmit={form.onSubmit((values) => change(values))}>
      <Group gap="xs" align="flex-start">
        <TimeInput size="xs" aria-label="Moment" {...form.getInputProps('at')} />
        <Button type="submit" size="xs" variant="default">
          Show at that time
        </Button>
        {at && (
          <Button size="xs" variant="subtle" onClick={() => change({ at: '' })}>
            Back to now
          </Button>
        )}
      </Group>
    </form>
  );
}

function TrialBalance({ balances, at }: { balances: Balances; at?: string }): ReactElement {
  const balanceOf = (name: string, currency: string): ReactNode => {
    const { balance = '0' } = balances.find((each) => each.name === name && each.currency === currency) ?? {};
    const amount = <Amount value={balance} currency={currency} c={isZero(balance) ? 'dimmed' : undefined} />;
    if (isZero(balance) || !isAccount(name)) return amount;
    return (
      <TextLink to={`/books/${name}`} filters={{ currency, at }}>
        {amount}
      </TextLink>
    );
  };
  const sumMinorOf = (currency: string): bigint =>
    balances
      .filter((each) => each.currency === currency)
      .reduce((sum, { balance }) => sum + minorOf(balance), 0n);
  const columns: Column<string>[] = [
    { title: 'Currency', cell: (currency) => <b>{currency}</b> },
    ...[...new Set(balances.map(({ name }) => name))].map((name): Column<string> => ({
      title: name,
      kind: 'amount',
      cell: (currency) => balanceOf(name, currency),
    })),
    {
      title: 'Sum',
      kind: 'amount',
      cell: (currency) =>
        sumMinorOf(currency) === 0n ? <Badge color="green">Zero</Badge> : <Badge color="red">Not zero</Badge>,
    },
  ];
  return (
    <DataTable
      label="Trial balance"
      rows={[...new Set(balances.map(({ currency }) => currency))]}
      columns={columns}
      empty={null}
    />
  );
}
