import { Badge } from '@mantine/core';
import { Plus, Webhook as WebhookIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, DateTime, Empty, unwrap } from '../../shared';
import { ActionButton, type Column, Page, PagedTable, Section } from '../kit';
import { EventsGate } from './events.gate';
import { WebhookDialog } from './webhook.form';
import { REFRESH_MS, stateOf, type Webhook } from './webhook.words';

const COLUMNS: Column<Webhook>[] = [
  { title: 'URL', kind: 'text', cell: ({ url }) => url },
  { title: 'Description', kind: 'text', cell: ({ description }) => description },
  {
    title: 'Events',
    cell: ({ types }) => (types.length > 1 ? `${types.length} types` : (types[0] ?? 'All')),
  },
  { title: 'Status', cell: (webhook) => <Badge {...stateOf(webhook)} /> },
  { title: 'Added', cell: ({ createdAt }) => <DateTime value={createdAt} dateOnly /> },
];

export default function WebhooksScreen(): ReactElement {
  return (
    <EventsGate title="Webhooks">
      <Page
        title="Webhooks"
        description="Each event is signed and sent to these addresses, and tried again for three days."
        actions={
          <ActionButton
            policy="Admin"
            variant="filled"
            leftSection={<Plus size={16} />}
            dialog={<WebhookDialog />}
          >
            Add a webhook
          </ActionButton>
        }
      >
        <Section>
          <PagedTable
            label="Webhooks"
            queryKey={['webhooks']}
            load={(query) => unwrap(api.GET('/api/v1/admin/webhooks', { params: { query } }))}
            refreshMs={REFRESH_MS}
            columns={COLUMNS}
            linkOf={({ id }) => `/webhooks/${id}`}
            empty={
              <Empty icon={WebhookIcon} title="No webhooks yet">
                Add one to tell another system when money moves.
              </Empty>
            }
          />
        </Section>
      </Page>
    </EventsGate>
  );
}
