import { ArrowLeftRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { isCurrency } from '@app/money';
import { amountText, api, Empty, formatMoney, readAmount } from '../../shared';
import {
  ActionMenu,
  customerNumberOf,
  DownloadButtons,
  type Filter,
  FilterBar,
  type Filters,
  ID_FILTER,
  Page,
  pickFilters,
  Section,
  useCurrencies,
  useFilters,
} from '../kit';
import { paymentActions } from '../payments/payment.dialogs';
import { TYPE_PHRASES } from './transaction.words';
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
  { name: 'ruleId', label: 'Fraud rule', ...ID_FILTER },
  { name: 'ipAddress', label: 'IP address' },
  { name: 'originalTransactionId', label: 'Follows from', ...ID_FILTER },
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
      options: Object.keys(TYPE_PHRASES),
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

  return (
    <Page
      title="Transactions"
      description="Newest first. The export has all that the filters find. The books go by the day of completion."
      actions={
        <>
          <DownloadButtons
            verb="Export"
            fileName="transactions"
            load={(format) =>
              api.GET('/api/v1/admin/transactions/export', {
                params: { query: { ...filters, ...format } },
                parseAs: 'blob',
              })
            }
          />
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
