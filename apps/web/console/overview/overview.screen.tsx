import { Badge, NativeSelect, SimpleGrid } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CheckCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatAmount } from '@app/money';
import { Amount, api, Empty, Loaded, type Schemas, unwrap, useSession } from '../../shared';
import { SurplusSections } from '../bank/reports/surplus.section';
import { BankApprovals } from '../bank/waiting.notes';
import { CustomerName } from '../customers/customer.views';
import {
  type Column,
  Columns,
  DataTable,
  minorOf,
  Page,
  Section,
  TextLink,
  useCurrencies,
  useFilters,
  useTrialBalance,
} from '../kit';
import { QueueCards, useQueueHeads } from '../queues/queue.cards';
import { type Queue, QUEUES, type Waiting } from '../queues/queue.list';
import { WAITING } from '../queues/waiting.column';
import { RateApprovals } from '../rates/waiting.note';
import { hasNoReceiver, type Transaction } from '../transactions/transaction.rules';
import { COLUMN } from '../transactions/transactions.table';
import { DayChart, type Series } from './day.chart';
import { daysOf } from './day.rules';

const OLDEST_SHOWN = 6;

const CHARTS: { title: string; series: Series[] }[] = [
  {
    title: 'Volume, last 30 days',
    series: [
      { name: 'Transfer', label: 'Transfers', color: 'var(--mantine-color-brand-5)' },
      { name: 'Deposit', label: 'Deposits', color: 'var(--mantine-color-teal-4)' },
      { name: 'Withdrawal', label: 'Withdrawals', color: 'var(--mantine-color-yellow-4)' },
      { name: 'Exchange', label: 'Exchanges', color: 'var(--mantine-color-pink-4)' },
    ],
  },
  {
    title: 'Fees, last 30 days',
    series: [{ name: 'Fees', label: 'Fees', color: 'var(--mantine-color-brand-5)' }],
  },
];

export default function OverviewScreen(): ReactElement {
  const [filters, change] = useFilters();
  const { isBankOn } = useSession();
  const books = useTrialBalance();
  const currencies = useCurrencies();
  const currency = currencies.find((each) => each === filters.currency) ?? currencies[0];
  return (
    <Page
      title="Overview"
      actions={
        currencies.length > 1 && (
          <NativeSelect
            aria-label="Currency of the charts and the trial balance"
            data={currencies}
            value={currency}
            onChange={(event) => change({ currency: event.currentTarget.value })}
          />
        )
      }
    >
      <QueueCards />
      <BankApprovals />
      <RateApprovals />
      {currency && <Charts currency={currency} />}
      <Columns
        aside={
          <>
            {isBankOn && <SurplusSections />}
            <Section
              title="Trial balance"
              actions={
                <TextLink to="/books" className="small">
                  Open the books
                </TextLink>
              }
            >
              <Loaded query={books} rows={4}>
                {({ items }) => (
                  <TrialBalance accounts={items.filter((each) => each.currency === currency)} />
                )}
              </Loaded>
            </Section>
          </>
        }
      >
        <Oldest />
      </Columns>
    </Page>
  );
}

function Charts({ currency }: { currency: string }): ReactElement {
  const query = useQuery({
    queryKey: ['summary', currency],
    queryFn: () => unwrap(api.GET('/api/v1/admin/transactions/summary', { params: { query: { currency } } })),
    select: daysOf,
    staleTime: 60_000,
  });
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }} spacing="lg">
      {CHARTS.map((chart) => (
        <Section key={chart.title}>
          <Loaded query={query} rows={4}>
            {(days) => <DayChart days={days} currency={currency} {...chart} />}
          </Loaded>
        </Section>
      ))}
    </SimpleGrid>
  );
}

function TrialBalance({ accounts }: { accounts: Schemas['TrialBalance']['items'] }): ReactElement {
  const currency = accounts[0]?.currency;
  if (!currency) return <Empty title="The books are empty" />;
  const sum = accounts.reduce((total, { balance }) => total + minorOf(balance), 0n);
  return (
    <dl className="sums">
      {accounts.map(({ name, balance }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            <Amount value={balance} currency={currency} />
          </dd>
        </div>
      ))}
      <div>
        <dt>
          Total{' '}
          <Badge ml={4} color={sum === 0n ? 'green' : 'red'}>
            {sum === 0n ? 'Balanced' : 'Out of balance'}
          </Badge>
        </dt>
        <dd>
          <Amount value={formatAmount(sum, currency)} currency={currency} />
        </dd>
      </div>
    </dl>
  );
}

function customerOf(transaction: Transaction): ReactElement | string {
  const number = transaction.senderCustomerNumber ?? transaction.receiverCustomerNumber;
  return number && !hasNoReceiver(transaction) ? <CustomerName of={number} isBare /> : 'Unknown';
}

const OLDEST_COLUMNS: Column<Waiting & { queue: Queue }>[] = [
  COLUMN.type,
  COLUMN.amount,
  { title: 'Needs', cell: ({ queue }) => <Badge color={queue.colour}>{queue.need}</Badge> },
  { title: 'Customer', kind: 'text', cell: customerOf },
  WAITING,
];

function Oldest(): ReactElement {
  const heads = useQueueHeads();
  const rows = QUEUES.flatMap(
    (queue, place) => heads[place]?.data?.items.map((each) => ({ ...each, id: each.path, queue })) ?? [],
  )
    .sort((one, other) => one.createdAt.localeCompare(other.createdAt))
    .slice(0, OLDEST_SHOWN);
  // With a queue missing, the list could pass for all that waits.
  const missing = heads.find(({ data }) => !data);
  return (
    <Section
      title="Waiting longest"
      actions={
        <TextLink to="/queues" className="small">
          Open the queues
        </TextLink>
      }
    >
      {missing ? (
        <Loaded query={missing} rows={4}>
          {() => null}
        </Loaded>
      ) : (
        <DataTable
          label="Waiting longest"
          rows={rows}
          columns={OLDEST_COLUMNS}
          linkOf={({ path }) => path}
          filtersOf={({ queue }) => ({ queue: queue.name })}
          empty={<Empty icon={CheckCheck} title="No transaction waits for a person" />}
        />
      )}
    </Section>
  );
}
