import { Badge } from '@mantine/core';
import {
  Banknote,
  CheckCheck,
  CircleHelp,
  Flag,
  type LucideIcon,
  ShieldAlert,
  UserCheck,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Amount, Empty } from '../../shared';
import { type Column, type Filters, Login, TextLink } from '../kit';
import { listReports } from '../reports/report.queries';
import { ReportedBadge } from '../reports/report.views';
import { ReportsTable } from '../reports/reports.table';
import { searchTransactions, useWaitingCorrection } from '../transactions/transaction.queries';
import type { Transaction } from '../transactions/transaction.rules';
import { obstacleWords } from '../transactions/transaction.words';
import { COLUMN, TransactionsTable } from '../transactions/transactions.table';
import { REFRESH_MS, WAITING } from './waiting.column';

/** A transaction, with the time since which it waits and the page on which that is worked. */
export type Waiting = Transaction & { path: string };

export interface Queue {
  /** In the URL. */
  name: string;
  label: string;
  /** What one of its transactions needs. */
  need: string;
  description: string;
  icon: LucideIcon;
  colour: string;
  oldest: (limit: number) => Promise<{ items: Waiting[]; nextCursor: string | null }>;
  table: (name: string) => ReactNode;
}

function ofTransactions(filters: Filters, columns: Column<Transaction>[]): Pick<Queue, 'oldest' | 'table'> {
  return {
    async oldest(limit) {
      const { items, nextCursor } = await searchTransactions({ ...filters, order: 'oldest', limit });
      return { items: items.map((each) => ({ ...each, path: `/transactions/${each.id}` })), nextCursor };
    },
    table: (name) => (
      <TransactionsTable
        filters={{ ...filters, order: 'oldest' }}
        columns={columns}
        filtersOf={() => ({ queue: name })}
        refreshMs={REFRESH_MS}
        empty={<Empty icon={CheckCheck} title="Nothing waits here" />}
      />
    ),
  };
}

function Obstacle({ transaction }: { transaction: Transaction }): ReactNode {
  const waiting = useWaitingCorrection(transaction);
  return (
    <>
      {obstacleWords(transaction.suspenseReason)}{' '}
      {waiting && <Badge color="yellow">{waiting.type} needs approval</Badge>}
    </>
  );
}

function Claimant({
  transaction: { claimedBy, payoutFileId, failureRequest },
}: {
  transaction: Transaction;
}): ReactNode {
  if (failureRequest) return <Badge color="yellow">Failing needs approval</Badge>;
  if (payoutFileId) return <TextLink to={`/bank/payout-files/${payoutFileId}`}>a payout file</TextLink>;
  return claimedBy ? <Login id={claimedBy} /> : 'nobody';
}

const { type, amount, from, to, details } = COLUMN;

export const QUEUES: [Queue, ...Queue[]] = [
  {
    name: 'reviews',
    label: 'Reviews',
    need: 'Review',
    description: 'A fraud rule has held these. Open one to approve or reject it.',
    icon: ShieldAlert,
    colour: 'yellow',
    ...ofTransactions({ status: 'InReview', needsSecondApproval: 'false' }, [
      type,
      amount,
      from,
      to,
      details,
      WAITING,
    ]),
  },
  {
    name: 'approvals',
    label: 'Second approvals',
    need: 'Second approval',
    description: 'Staff have asked for these, and another officer must approve each.',
    icon: UserCheck,
    colour: 'teal',
    ...ofTransactions({ status: 'InReview', needsSecondApproval: 'true' }, [
      type,
      amount,
      from,
      to,
      details,
      { title: 'Asked by', cell: ({ createdBy }) => <Login id={createdBy} /> },
      WAITING,
    ]),
  },
  {
    name: 'payouts',
    label: 'Payouts',
    need: 'Payout',
    description: 'Customers’ withdrawals that the bank has yet to pay. Claim one before you pay it.',
    icon: Banknote,
    colour: 'blue',
    ...ofTransactions({ status: 'Processing' }, [
      type,
      amount,
      from,
      { title: 'Destination', kind: 'text', cell: ({ destination }) => destination },
      {
        title: 'Claimed by',
        cell: (each) => (
          <>
            <Claimant transaction={each} /> <ReportedBadge id={each.id} />
          </>
        ),
      },
      WAITING,
    ]),
  },
  {
    name: 'suspense',
    label: 'Suspense',
    need: 'Assignment',
    description:
      'Money at the bank that is nobody’s yet. Assign it to a customer, or have the bank return it and reverse it.',
    icon: CircleHelp,
    colour: 'orange',
    ...ofTransactions({ inSuspense: 'true' }, [
      type,
      {
        ...amount,
        title: 'In Suspense',
        cell: ({ suspenseAmount, currency }) => (
          <Amount value={suspenseAmount} currency={currency} fw={600} />
        ),
      },
      { ...to, title: 'Meant for' },
      { title: 'Why', kind: 'prose', cell: (each) => <Obstacle transaction={each} /> },
      { title: 'Reference', kind: 'text', cell: ({ reference }) => reference },
      WAITING,
    ]),
  },
  {
    name: 'reports',
    label: 'Reports',
    need: 'Report',
    description: 'Payments that their senders have reported. Put things right, and then answer.',
    icon: Flag,
    colour: 'red',
    async oldest(limit) {
      const { items, nextCursor } = await listReports({ limit });
      return {
        items: items.map(({ id, createdAt, transaction }) => ({
          ...transaction,
          createdAt,
          path: `/reports/${id}`,
        })),
        nextCursor,
      };
    },
    table: () => <ReportsTable />,
  },
];
