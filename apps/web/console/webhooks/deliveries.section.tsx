import { Badge, Code, Group, Stack, Text } from '@mantine/core';
import { Send } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, DateTime, Empty, type Schemas, StatusBadge, unwrap } from '../../shared';
import {
  ActionButton,
  ActionDialog,
  type Column,
  DataTable,
  Dialog,
  Facts,
  FilterBar,
  type Filters,
  Id,
  PagedTable,
  Section,
  useFilters,
} from '../kit';
import { type Attempt, attemptWords, isAccepted, REFRESH_MS, type Webhook } from './webhook.words';

type Delivery = Schemas['Delivery'];

const ATTEMPT_COLUMNS: Column<Attempt>[] = [
  { title: 'Tried', cell: ({ time }) => <DateTime value={time} /> },
  {
    title: 'What came of it',
    cell: (attempt) => (
      <Text span inherit c={isAccepted(attempt) ? 'green' : 'red'}>
        {attemptWords(attempt)}
      </Text>
    ),
  },
  { title: 'Took', kind: 'amount', cell: ({ durationMs }) => `${durationMs} ms` },
];

function DeliveryStatus({ delivery: { status, attempts } }: { delivery: Delivery }): ReactElement {
  const last = attempts.at(-1);
  if (status === 'Pending' && last && !isAccepted(last)) return <Badge color="orange">Retrying</Badge>;
  return <StatusBadge status={status} />;
}

export function Deliveries({ webhook }: { webhook: Webhook }): ReactElement {
  const [{ status }] = useFilters();
  // To the API, a delivery has failed only after its last try, three days on.
  const filters: Filters = status === 'Failed' ? { isFailing: 'true' } : { status };
  const button = { policy: 'Admin', size: 'compact-sm', variant: 'subtle' } as const;
  const columns: Column<Delivery>[] = [
    { title: 'When', cell: ({ timestamp }) => <DateTime value={timestamp} /> },
    { title: 'Event', cell: ({ type }) => <Code>{type}</Code> },
    { title: 'Status', cell: (delivery) => <DeliveryStatus delivery={delivery} /> },
    {
      title: 'Actions',
      kind: 'actions',
      cell: (delivery) => (
        <Group gap={0} justify="flex-end" wrap="nowrap">
          <ActionButton {...button} dialog={<AttemptsDialog webhook={webhook} delivery={delivery} />}>
            {delivery.attempts.length} {delivery.attempts.length === 1 ? 'try' : 'tries'}
          </ActionButton>
          {webhook.isActive && (
            <ActionButton {...button} dialog={<RetryDialog webhook={webhook} delivery={delivery} />}>
              Retry
            </ActionButton>
          )}
        </Group>
      ),
    },
  ];
  return (
    <Section title="Deliveries">
      <FilterBar
        filters={[{ name: 'status', label: 'Status', options: ['Pending', 'Delivered', 'Failed'] }]}
      />
      <PagedTable
        label="Deliveries"
        queryKey={['webhooks', webhook.id, 'deliveries', filters]}
        load={(page) =>
          unwrap(
            api.GET('/api/v1/admin/webhooks/{id}/deliveries', {
              params: { path: { id: webhook.id }, query: { ...filters, ...page } },
            }),
          )
        }
        refreshMs={REFRESH_MS}
        columns={columns}
        empty={
          <Empty icon={Send} title="No deliveries">
            An event is listed here once its turn has come.
          </Empty>
        }
      />
    </Section>
  );
}

interface DeliveryProps {
  webhook: Webhook;
  delivery: Delivery;
}

function AttemptsDialog({ webhook, delivery }: DeliveryProps): ReactElement {
  const { id, type, nextAttemptAt, attempts } = delivery;
  return (
    <Dialog title={`Delivery of ${type}`} size={600}>
      <Stack>
        <Facts
          facts={{
            Status: <DeliveryStatus delivery={delivery} />,
            'Event id': <Id value={id} />,
            'Next try':
              nextAttemptAt &&
              (webhook.isActive ? <DateTime value={nextAttemptAt} /> : 'Once the webhook is resumed'),
          }}
        />
        <DataTable
          label="Tries"
          rows={attempts}
          columns={ATTEMPT_COLUMNS}
          empty={<Empty title="Not tried yet" />}
        />
      </Stack>
    </Dialog>
  );
}

function RetryDialog({ webhook, delivery }: DeliveryProps): ReactElement {
  const path = { id: webhook.id, deliveryId: delivery.id };
  return (
    <ActionDialog
      title="Send this event again?"
      effect={`This ${delivery.type} event goes to ${webhook.url} now, with the same id. If that fails, it is tried again for three days.`}
      confirm="Send again"
      run={() =>
        unwrap(api.POST('/api/v1/admin/webhooks/{id}/deliveries/{deliveryId}/retry', { params: { path } }))
      }
      done="The event is being sent again."
    />
  );
}
