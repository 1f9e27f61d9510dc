import { Text, Timeline } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { DateTime, Loaded, statusWords } from '../../shared';
import { Login, Section, TextLink } from '../kit';
import { searchTransactions } from './transaction.queries';
import type { Transaction } from './transaction.rules';
import { obstacleWords, phraseOf, whyFailed } from './transaction.words';

const MAX_FOLLOWERS = 20;

interface Moment {
  title: ReactNode;
  colour?: string;
  /** The API keeps no time for some steps. */
  at?: string | null;
  by?: string | null;
  note?: string | null;
}

function momentsOf(transaction: Transaction): Moment[] {
  const { type, status, decision, ruleId, needsSecondApproval, claimedBy, suspenseReason, createdBy } =
    transaction;
  const isCustomers = type === 'Transfer' || type === 'Exchange' || transaction.destination !== null;
  const isDecidedByCustomer = isCustomers && transaction.decidedBy === createdBy;
  const wasHeld = status === 'InReview' || (decision !== null && (ruleId !== null || needsSecondApproval));
  const moments: (Moment | false)[] = [
    isCustomers
      ? { title: 'Requested by the customer', at: transaction.createdAt }
      : {
          title: 'Requested',
          at: transaction.createdAt,
          by: createdBy,
          note: transaction.reason === transaction.decisionReason ? null : transaction.reason,
        },
    wasHeld && {
      title: needsSecondApproval ? 'Held for a second officer' : 'Held for review by a fraud rule',
      colour: 'yellow',
    },
    decision !== null && {
      title: isDecidedByCustomer ? `${decision} by the customer` : decision,
      at: transaction.decidedAt,
      by: isDecidedByCustomer ? null : transaction.decidedBy,
      note: transaction.decisionReason,
    },
    claimedBy !== null &&
      (transaction.payoutFileId
        ? { title: 'Put in a payout file' }
        : { title: 'Claimed for payout', by: claimedBy }),
    status === 'Processing' && { title: 'Waiting for the bank to pay', colour: 'blue' },
    status === 'Pending' && { title: 'Being worked on', colour: 'yellow' },
    status === 'Completed' && {
      title: suspenseReason ? 'Booked to Suspense' : 'Completed',
      colour: suspenseReason ? 'orange' : 'green',
      at: transaction.completedAt,
      note: suspenseReason && obstacleWords(suspenseReason),
    },
    status === 'Failed' && { title: 'Failed', colour: 'red', note: failureNoteOf(transaction) },
  ];
  return moments.filter((moment) => moment !== false);
}

/** A failed payout's `reason` is what its bank or its officer reported. */
function failureNoteOf(transaction: Transaction): string {
  const reported = transaction.failureCode === 'payout_failed' && transaction.reason;
  return reported ? `${whyFailed(transaction)} Reason: ${reported}` : whyFailed(transaction);
}

/** A reversal or an assignment. */
function momentOfFollower(follower: Transaction): Moment {
  const { id, status, createdAt, createdBy, reason } = follower;
  return {
    title: (
      <>
        <TextLink to={`/transactions/${id}`} className="capital">
          {phraseOf(follower)}
        </TextLink>
        {status !== 'Completed' && ` (${statusWords(status).toLowerCase()})`}
      </>
    ),
    at: createdAt,
    by: createdBy,
    note: reason,
  };
}

export function TransactionTimeline({ transaction }: { transaction: Transaction }): ReactElement {
  const filters = { originalTransactionId: transaction.id };
  const followers = useQuery({
    queryKey: ['followers', transaction.id],
    queryFn: () => searchTransactions({ ...filters, order: 'oldest', limit: MAX_FOLLOWERS }),
  });
  return (
    <Section title="Timeline">
      <Loaded query={followers} rows={2}>
        {({ items, nextCursor }) => (
          <Timeline bulletSize={12} lineWidth={2} active={Infinity} className="timeline">
            {[...momentsOf(transaction), ...items.map(momentOfFollower)].map(
              ({ title, colour = 'gray', at, by, note }, place) => (
                <Timeline.Item key={place} color={colour} title={title}>
                  {note && (
                    <Text size="sm">
                      <bdi>{note}</bdi>
                    </Text>
                  )}
                  <Text size="xs" c="dimmed" component="div">
                    {at && <DateTime value={at} />}{' '}
                    {by && (
                      <>
                        by <Login id={by} />
                      </>
                    )}
                  </Text>
                </Timeline.Item>
              ),
            )}
            {nextCursor && (
              <Timeline.Item
                color="gray"
                title={
                  <TextLink to="/transactions" filters={filters}>
                    See all that followed
                  </TextLink>
                }
              />
            )}
          </Timeline>
        )}
      </Loaded>
    </Section>
  );
}
