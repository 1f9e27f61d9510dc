import { ArrowLeftRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { isCurrency } from '@app/money';
import { amountText, api, download, Empty, formatMoney, readAmount } from '../../shared';
import {
  ActionMenu,
  customerNumberOf,
  DownloadButton,
  type Filter,
  FilterBar,
  type Filters,
  Page,
  pickFilters,
  Section,
  useCurrencies,
  useFilters,
} from '../kit';
import { paymentActions } from '../payments/payment.dialogs';
import { TransactionsTable } from './transactions.table';

const CUSTOMER_FILTER: Filter = {
  name: 'customerNumber',
  label: 'Customer number',
  read(typed) {
    const value = customerNumberOf(typed);
    return value ? { value } : { problem: 'It has 8 digits.' };
  },
};

const DATE_FILTERS: Filter[] = [
  { name: 'completedFrom', label: 'Completed from (UTC)', type: 'date' },
  { name: 'completedTo', label: 'Completed to (UTC)', type: 'date' },
  { name: 'from', label: 'Asked from (UTC)', type: 'date' },
  { name: 'to', label: 'Asked to (UTC)', type: 'date' },
];

/** Other pages link here with these. They show only while they are set. */
const LINKED_FILTERS: Filter[] = [
  { name: 'ruleId', label: 'Fraud rule' },
  { name: 'ipAddress', label: 'IP address' },
  { name: 'originalTransactionId', label: 'Follows from' },
];

/** How an amount is read depends on its currency, so these wait for one. */
function amountFilters({ currency = '' }: Filters): Filter[] {
  if (!isCurrency(currency)) return [];
  const read: Filter['read'] = (typed) => {
    const { amount, problem, choices = [] } = readAmount(typed, currency);
    const meant = choices
      .map((each) => `${amountText(each)} for ${formatMoney(each, currency)}`)
      .join(', or ');
    return { value: amount, problem: meant ? `Type ${meant}.` : problem };
  };
  const show = (value: string): string => amountText(value);
  return [
    { name: 'minAmount', label: 'Amount from', read, show },
    { name: 'maxAmount', label: 'Amount up to', read, show },
  ];
}

export default function TransactionsScreen(): ReactElement {
  const [all] = useFilters();
  const currencies = useCurrencies();
  const offered: Filter[] = [
    {
      name: 'type',
      label: 'Type',
      options: ['Transfer', 'Deposit', 'Withdrawal', 'Reversal', 'Adjustment', 'Assignment'],
    },
    {
      name: 'status',
      label: 'Status',
      options: ['Pending', 'InReview', 'Processing', 'Completed', 'Failed'],
    },
    { name: 'currency', label: 'Currency', options: currencies },
    ...amountFilters(all),
    CUSTOMER_FILTER,
    { name: 'reference', label: 'Reference' },
    ...DATE_FILTERS,
    ...LINKED_FILTERS.filter(({ name }) => all[name]),
  ];
  const filters = pickFilters(
    all,
    offered.map(({ name }) => name),
  );
  const save = (): Promise<void> =>
    download(
      'transactions.csv',
      api.GET('/api/v1/admin/transactions/export', { params: { query: filters }, parseAs: 'blob' }),
    );
  return (
    <Page
      title="Transactions"
      description="Newest first. The export has all that the filters find. The books go by the day of completion."
      actions={
        <>
          <DownloadButton save={save}>Export CSV</DownloadButton>
          <ActionMenu label="Move money" actions={paymentActions(currencies)} />
        </>
      }
    >
      <Section>
        <FilterBar filters={offered} />
        <TransactionsTable
          filters={filters}
          empty={<Empty icon={ArrowLeftRight} title="No transactions found" />}
        />
      </Section>
    </Page>
  );
}
