import { Amount, DateTime, type Schemas, StatusBadge } from '../../shared';
import type { Column } from '../kit';

export type Wallet = Schemas['Wallet'];

export const WALLET_COLUMNS: Column<Wallet>[] = [
  { title: 'Wallet', cell: ({ currency }) => `${currency} wallet` },
  { title: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
  { title: 'Opened', cell: ({ createdAt }) => <DateTime value={createdAt} dateOnly /> },
  {
    title: 'Available',
    kind: 'amount',
    cell: ({ availableBalance, currency }) => <Amount value={availableBalance} currency={currency} />,
  },
  {
    title: 'Balance',
    kind: 'amount',
    cell: ({ balance, currency }) => <Amount value={balance} currency={currency} fw={600} />,
  },
];
