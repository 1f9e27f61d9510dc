import { Badge } from '@mantine/core';
import { Banknote, CircleHelp, type LucideIcon, ShieldAlert, UserCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Amount, browserLocale, formatDateTime } from '../../shared';
import { type Column, type Filters, Login, TextLink } from '../kit';
import { useWaitingCorrection } from '../transactions/transaction.queries';
import type { Transaction } from '../transactions/transaction.rules';
import { obstacleWords } from '../transactions/transaction.words';
import { COLUMN } from '../transactions/transactions.table';

export interface Queue {
  /** In the URL. */
  name: string;
  label: string;
  /** What one of its transactions needs. */
  need: string;
  description: string;
  icon: LucideIcon;
  colour: string;
  filters: Filters;
  columns: Column<Transaction>[];
}

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** "3 hours" */
export function ageOf(at: string): string {
  const ageMs = Date.now() - Date.parse(at);
  const [unit, unitMs] = UNITS.find(([, each]) => ageMs >= each) ?? UNITS[2];
  const format = new Intl.NumberFormat(browserLocale(), { style: 'unit', unit, unitDisplay: 'long' });
  return format.format(Math.max(1, Math.floor(ageMs / unitMs)));
}

export const WAITING: Column<Transaction> = {
  title: 'Waiting',
  cell: ({ createdAt }) => (
    <time dateTime={createdAt} title={formatDateTime(createdAt)}>
      {ageOf(createdAt)}
    </time>
  ),
};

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
    filters: { status: 'InReview', needsSecondApproval: 'false' },
    columns: [type, amount, from, to, details, WAITING],
  },
  {
    name: 'approvals',
    label: 'Second approvals',
    need: 'Second approval',
    description: 'Staff have asked for these, and another officer must approve each.',
    icon: UserCheck,
    colour: 'teal',
    filters: { status: 'InReview', needsSecondApproval: 'true' },
    columns: [
      type,
      amount,
      from,
      to,
      details,
      { title: 'Asked by', cell: ({ createdBy }) => <Login id={createdBy} /> },
      WAITING,
    ],
  },
  {
    name: 'payouts',
    label: 'Payouts',
    need: 'Payout',
    description: 'Customers’ withdrawals that the bank has yet to pay. Claim one before you pay it.',
    icon: Banknote,
    colour: 'blue',
    filters: { status: 'Processing' },
    columns: [
      type,
      amount,
      from,
      { title: 'Destination', kind: 'text', cell: ({ destination }) => destination },
      { title: 'Claimed by', cell: (each) => <Claimant transaction={each} /> },
      WAITING,
    ],
  },
  {
    name: 'suspense',
    label: 'Suspense',
    need: 'Assignment',
    description:
      'Money at the bank that is nobody’s yet. Assign it to a customer, or have the bank return it and reverse it.',
    icon: CircleHelp,
    colour: 'orange',
    filters: { inSuspense: 'true' },
    columns: [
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
    ],
  },
];
