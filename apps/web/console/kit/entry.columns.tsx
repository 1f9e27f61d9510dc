import { Amount, DateTime, type Schemas, statusWords } from '../../shared';
import { CustomerLink } from './link.views';
import type { Column } from './table.views';

/** The lines of a wallet, or of one of the operator's accounts. */
export const ENTRY_COLUMNS: Column<Schemas['Entry']>[] = [
  { title: 'Type', cell: ({ type }) => statusWords(type ?? 'Entry') },
  {
    title: 'With',
    cell: ({ counterpartyCustomerNumber: number }) => number && <CustomerLink number={number} />,
  },
  { title: 'Details', kind: 'text', cell: ({ description, reference }) => description ?? reference },
  { title: 'Date', cell: ({ createdAt }) => <DateTime value={createdAt} /> },
  {
    title: 'Amount',
    kind: 'amount',
    cell: ({ amount, currency }) => <Amount value={amount} currency={currency} signed fw={600} />,
  },
  {
    title: 'Balance after',
    kind: 'amount',
    cell: ({ balanceAfter, currency }) => <Amount value={balanceAfter} currency={currency} c="dimmed" />,
  },
];
