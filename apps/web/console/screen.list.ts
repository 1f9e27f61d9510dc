import { ArrowLeftRight, Ban, Inbox, LayoutDashboard, type LucideIcon, Users, Wallet } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Policy } from './kit';

export interface Screen {
  /** Below `/console`. A screen reads its `$id` with `usePathId`. */
  path: string;
  /** Who may open it. */
  policy: Policy;
  load: () => Promise<{ default: () => ReactNode }>;
  /** Its place in the navigation. Groups and their links come in the order of this list. */
  link?: { label: string; icon: LucideIcon; group?: 'Money' | 'Controls' };
}

export const SCREENS: Screen[] = [
  {
    path: '/',
    policy: 'Support',
    load: () => import('./overview/overview.screen'),
    link: { label: 'Overview', icon: LayoutDashboard },
  },
  { path: '/search', policy: 'Support', load: () => import('./search/search.screen') },
  {
    path: '/queues',
    policy: 'Support',
    load: () => import('./queues/queues.screen'),
    link: { label: 'Queues', icon: Inbox },
  },
  {
    path: '/transactions',
    policy: 'Support',
    load: () => import('./transactions/transactions.screen'),
    link: { label: 'Transactions', icon: ArrowLeftRight },
  },
  { path: '/transactions/$id', policy: 'Support', load: () => import('./transactions/transaction.screen') },
  {
    path: '/customers',
    policy: 'Admin',
    load: () => import('./customers/customers.screen'),
    link: { label: 'Customers', icon: Users },
  },
  { path: '/customers/$id', policy: 'Support', load: () => import('./customers/customer.screen') },
  {
    path: '/wallets',
    policy: 'Support',
    load: () => import('./wallets/wallets.screen'),
    link: { label: 'Wallets', icon: Wallet },
  },
  { path: '/wallets/$id', policy: 'Support', load: () => import('./wallets/wallet.screen') },
  {
    path: '/restrictions',
    policy: 'Support',
    load: () => import('./restrictions/restrictions.screen'),
    link: { label: 'Restrictions', icon: Ban },
  },

  // The group "Money".

  // The group "Controls".
];
