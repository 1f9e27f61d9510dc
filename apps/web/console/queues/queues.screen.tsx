import type { ReactElement } from 'react';
import { BankApprovals } from '../bank/waiting.notes';
import { Page, Section, useFilters } from '../kit';
import { RateApprovals } from '../rates/waiting.note';
import { QueueCards } from './queue.cards';
import { QUEUES } from './queue.list';

export default function QueuesScreen(): ReactElement {
  const [filters] = useFilters();
  const queue = QUEUES.find(({ name }) => name === filters.queue) ?? QUEUES[0];
  return (
    <Page title="Queues" description="What waits for a person, oldest first.">
      <QueueCards chosen={queue} />
      <BankApprovals />
      <RateApprovals />
      <Section title={queue.label} description={queue.description}>
        {queue.table(queue.name)}
      </Section>
    </Page>
  );
}
