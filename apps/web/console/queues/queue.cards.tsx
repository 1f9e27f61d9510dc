import { Group, SimpleGrid, Skeleton, Text, ThemeIcon } from '@mantine/core';
import { useQueries, type UseQueryResult } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { type Schemas } from '../../shared';
import { Figure } from '../kit';
import { searchTransactions } from '../transactions/transaction.queries';
import { ageOf, type Queue, QUEUES } from './queue.list';

/** The API gives no totals, so a longer queue is shown as "50+". */
const MAX_COUNTED = 50;
export const REFRESH_MS = 30_000;

type Head = UseQueryResult<Schemas['StaffTransactionPage']>;

/** The oldest of each queue, in the order of `QUEUES`. */
export function useQueueHeads(): Head[] {
  return useQueries({
    queries: QUEUES.map(({ name, filters }) => ({
      queryKey: ['queue', name],
      queryFn: () => searchTransactions({ ...filters, order: 'oldest', limit: MAX_COUNTED }),
      refetchInterval: REFRESH_MS,
    })),
  });
}

export function QueueCards({ chosen }: { chosen?: Queue }): ReactElement {
  const heads = useQueueHeads();
  return (
    <SimpleGrid component="nav" aria-label="Queues" cols={{ base: 2, md: 4 }}>
      {QUEUES.map((queue, place) => (
        <Link
          key={queue.name}
          to="/queues"
          search={{ queue: queue.name }}
          className="queue-card mantine-focus-auto"
          data-chosen={queue === chosen || undefined}
        >
          <Group justify="space-between" align="flex-start" wrap="nowrap" gap={0}>
            <Figure label={queue.label}>{countOf(heads[place])}</Figure>
            <ThemeIcon variant="light" color={queue.colour} size={34} visibleFrom="xs">
              <queue.icon size={18} />
            </ThemeIcon>
          </Group>
          <Text size="xs" c="dimmed" mih="1lh">
            {noteOf(heads[place])}
          </Text>
        </Link>
      ))}
    </SimpleGrid>
  );
}

function countOf(head?: Head): ReactElement | string {
  if (head?.data) return `${head.data.items.length}${head.data.nextCursor ? '+' : ''}`;
  return head?.error ? '?' : <Skeleton w={40} h="1lh" data-loading />;
}

function noteOf(head?: Head): string {
  if (head?.error) return 'Could not be checked';
  if (!head?.data) return '';
  const [oldest] = head.data.items;
  return oldest ? `Oldest: ${ageOf(oldest.createdAt)}` : 'Nothing waits';
}
