import { CheckCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { Empty } from '../../shared';
import { BankApprovals } from '../bank/waiting.notes';
import { Page, Section, useFilters } from '../kit';
import { TransactionsTable } from '../transactions/transactions.table';
import { QueueCards, REFRESH_MS } from './queue.cards';
import { QUEUES } from './queue.list';

export default function QueuesScreen(): ReactElement {
  const [filters] = useFilters();
  const queue = QUEUES.find(({ name }) => name === filters.queue) ?? QUEUES[0];
  return (
    <Page title="Queues" description="What waits for a person, oldest first.">
      <QueueCards chosen={queue} />
      <BankApprovals />
      <Section title={queue.label} description={queue.description}>
        <TransactionsTable
          filters={{ ...queue.filters, order: 'oldest' }}
          columns={queue.columns}
          filtersOf={() => ({ queue: queue.name })}
          refreshMs={REFRESH_MS}
          empty={<Empty icon={CheckCheck} title="Nothing waits here" />}
        />
      </Section>
    </Page>
  );
}
