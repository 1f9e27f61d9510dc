import { Code } from '@mantine/core';
import { Radio } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { api, DateTime, Empty, formatMoney, type Schemas, unwrap } from '../../shared';
import {
  ActionButton,
  type Column,
  Dialog,
  type Filter,
  FilterBar,
  Page,
  PagedTable,
  pickFilters,
  Section,
  shortId,
  TextLink,
  useFilters,
} from '../kit';
import { EventsGate } from './events.gate';
import { EVENT_TYPES } from './webhook.words';

type FeedEvent = Schemas['StaffFeedEvent'];

const HOUR_MS = 3_600_000;

const FILTERS: Filter[] = [
  { name: 'type', label: 'Type', options: EVENT_TYPES },
  { name: 'from', label: 'From (UTC)', type: 'date' },
];

/** The page of what an event is about. A payment request has none, so its requester stands for it. */
function subjectOf(event: FeedEvent): { label: string; to: string } {
  const { id } = event.data;
  if (isAbout('customer', event))
    return { label: `Customer ${event.data.customerNumber}`, to: `/customers/${id}` };
  if (isAbout('wallet', event))
    return { label: `${event.data.currency} wallet ${shortId(id)}`, to: `/wallets/${id}` };
  if (isAbout('ledger', event)) return { label: `Block ${event.data.number} of the ledger`, to: '/books' };
  if (isAbout('report', event))
    return { label: `Report by customer ${event.data.customerNumber}`, to: `/reports/${id}` };
  const amount = formatMoney(event.data.amount, event.data.currency);
  if (isAbout('transaction', event))
    return { label: `${event.data.type} of ${amount}`, to: `/transactions/${id}` };
  return { label: `Request for ${amount}`, to: `/customers/${event.data.requesterCustomerNumber}` };
}

function isAbout<Kind extends string>(
  kind: Kind,
  event: FeedEvent,
): event is Extract<FeedEvent, { type: `${Kind}.${string}` }> {
  return event.type.startsWith(`${kind}.`);
}

const COLUMNS: Column<FeedEvent>[] = [
  { title: 'When', cell: ({ timestamp }) => <DateTime value={timestamp} /> },
  { title: 'Type', cell: ({ type }) => <Code>{type}</Code> },
  {
    title: 'About',
    cell: (event) => {
      const { label, to } = subjectOf(event);
      return <TextLink to={to}>{label}</TextLink>;
    },
  },
  {
    title: 'Body',
    kind: 'actions',
    cell: (event) => (
      <ActionButton
        policy="Support"
        size="compact-sm"
        variant="subtle"
        dialog={
          <Dialog title={event.type} size={640}>
            <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
              {JSON.stringify(event, null, 2)}
            </Code>
          </Dialog>
        }
      >
        Body
      </ActionButton>
    ),
  },
];

export default function EventsScreen(): ReactElement {
  const filters = pickFilters(useFilters()[0], ['type', 'from']);
  // A feed leads only forward, and its start is days back.
  const [anHourAgo] = useState(() => new Date(Date.now() - HOUR_MS).toISOString());
  const query = { from: anHourAgo, ...filters };

  const load = async (page: {
    limit: number;
    cursor?: string;
  }): Promise<{ items: FeedEvent[]; nextCursor: string | null }> => {
    const { items, nextCursor } = await unwrap(
      api.GET('/api/v1/admin/events', { params: { query: { ...query, ...page } } }),
    );
    // A feed always has a cursor, also at its present end.
    return { items, nextCursor: items.length < page.limit ? null : nextCursor };
  };
  return (
    <EventsGate title="Events">
      <Page
        title="Events"
        description="What webhooks are sent, oldest first. Unless you choose a day, it starts an hour ago."
      >
        <Section>
          <FilterBar filters={FILTERS} />
          <PagedTable
            label="Events"
            queryKey={['events', query]}
            load={load}
            columns={COLUMNS}
            empty={
              <Empty icon={Radio} title="No events since then">
                Choose an earlier day to see more.
              </Empty>
            }
          />
        </Section>
      </Page>
    </EventsGate>
  );
}
