import {
  ArrowLeftRight,
  Ban,
  BookOpen,
  Coins,
  Gauge,
  Inbox,
  Landmark,
  LayoutDashboard,
  ListChecks,
  type LucideIcon,
  Percent,
  Radio,
  ScrollText,
  ShieldCheck,
  Users,
  Wallet,
  Webhook,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Policy } from './kit';

export interface Screen {
  /** Below `/console`. A screen reads its `$id` with `usePathId`. */
  path: string;
  /** Who may open it. */
  policy: Policy;
  /** Its `$id` goes to the API as it is, so anything but an id is not found. */
  needsId?: true;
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
  { path: '/reports/$id', needsId: true, policy: 'Support', load: () => import('./reports/report.screen') },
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
  {
    path: '/books',
    policy: 'Support',
    load: () => import('./books/books.screen'),
    link: { label: 'Books', icon: BookOpen, group: 'Money' },
  },
  { path: '/books/$id', policy: 'Support', load: () => import('./books/account.screen') },
  {
    path: '/bank',
    policy: 'Support',
    load: () => import('./bank/statements/statements.screen'),
    link: { label: 'Bank', icon: Landmark, group: 'Money' },
  },
  { path: '/bank/upload', policy: 'Officer', load: () => import('./bank/statements/upload.screen') },
  {
    path: '/bank/statements/$id',
    needsId: true,
    policy: 'Support',
    load: () => import('./bank/statements/statement.screen'),
  },
  { path: '/bank/lines', policy: 'Support', load: () => import('./bank/lines/lines.screen') },
  {
    path: '/bank/lines/$id',
    needsId: true,
    policy: 'Support',
    load: () => import('./bank/lines/line.screen'),
  },
  { path: '/bank/payout-files', policy: 'Support', load: () => import('./bank/payouts/payout-files.screen') },
  {
    path: '/bank/payout-files/$id',
    needsId: true,
    policy: 'Support',
    load: () => import('./bank/payouts/payout-file.screen'),
  },
  { path: '/bank/report', policy: 'Support', load: () => import('./bank/reports/report.screen') },
  {
    path: '/bank/reports/$id',
    needsId: true,
    policy: 'Support',
    load: () => import('./bank/reports/signed-report.screen'),
  },
  { path: '/bank/accounts', policy: 'Support', load: () => import('./bank/accounts/accounts.screen') },
  {
    path: '/rates',
    policy: 'Support',
    load: () => import('./rates/rates.screen'),
    link: { label: 'Exchange rates', icon: Coins, group: 'Money' },
  },
  {
    path: '/reconciliation',
    policy: 'Officer',
    load: () => import('./reconciliation/reconciliation.screen'),
    link: { label: 'Reconciliation', icon: ListChecks, group: 'Money' },
  },

  // The group "Controls".
  {
    path: '/rules',
    policy: 'Support',
    load: () => import('./rules/rules.screen'),
    link: { label: 'Fraud rules', icon: ShieldCheck, group: 'Controls' },
  },
  { path: '/rules/dry-run', policy: 'Support', load: () => import('./rules/dry-run.screen') },
  { path: '/rules/$id', needsId: true, policy: 'Support', load: () => import('./rules/rule.screen') },
  {
    path: '/fees',
    policy: 'Support',
    load: () => import('./fees/fees.screen'),
    link: { label: 'Fees', icon: Percent, group: 'Controls' },
  },
  {
    path: '/limits',
    policy: 'Support',
    load: () => import('./limits/limits.screen'),
    link: { label: 'Balance limits', icon: Gauge, group: 'Controls' },
  },
  {
    path: '/webhooks',
    policy: 'Admin',
    load: () => import('./webhooks/webhooks.screen'),
    link: { label: 'Webhooks', icon: Webhook, group: 'Controls' },
  },
  { path: '/webhooks/$id', needsId: true, policy: 'Admin', load: () => import('./webhooks/webhook.screen') },
  {
    path: '/events',
    policy: 'Support',
    load: () => import('./webhooks/events.screen'),
    link: { label: 'Events', icon: Radio, group: 'Controls' },
  },
  {
    path: '/audit',
    policy: 'Admin',
    load: () => import('./audit/audit.screen'),
    link: { label: 'Audit trail', icon: ScrollText, group: 'Controls' },
  },
];
