import { Box, SimpleGrid, Skeleton, Text, ThemeIcon } from '@mantine/core';
import { useQueries, type UseQueryResult } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { Figure } from '../kit';
import { type Queue, QUEUES } from './queue.list';
import { ageOf, REFRESH_MS } from './waiting.column';

/** The API gives no totals, so a longer queue is shown as "50+". */
const MAX_COUNTED = 50;

type Head = UseQueryResult<Awaited<ReturnType<Queue['oldest']>>>;

/** The oldest of each queue, in the order of `QUEUES`. */
export function useQueueHeads(): Head[] {
  return useQueries({
    queries: QUEUES.map(({ name, oldest }) => ({
      queryKey: ['queue', name],
      queryFn: () => oldest(MAX_COUNTED),
      refetchInterval: REFRESH_MS,
    })),
  });
}

export function QueueCards({ chosen }: { chosen?: Queue }): ReactElement {
  const heads = useQueueHeads();
  return (
    <SimpleGrid component="nav" aria-label="Queues" cols={{ base: 2, md: 3, lg: 5 }}>
      {QUEUES.map((queue, place) => (
        <Link
          key={queue.name}
          to="/queues"
          search={{ queue: queue.name }}
          className="queue-card mantine-focus-auto"
          data-chosen={queue === chosen || undefined}
        >
          <Box pos="relative">
            <Figure label={queue.label}>{countOf(heads[place])}</Figure>
            <ThemeIcon
              variant="light"
              color={queue.colour}
              size={30}
              pos="absolute"
              right={0}
              bottom={0}
              visibleFrom="xs"
            >
              <queue.icon size={18} />
            </ThemeIcon>
          </Box>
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
