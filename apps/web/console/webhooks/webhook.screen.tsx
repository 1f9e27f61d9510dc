import { Alert, Badge } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Navigate } from '@tanstack/react-router';
import { TriangleAlert } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import { api, DateTime, formatDateTime, Loaded, unwrap } from '../../shared';
import { ActionButton, ActionMenu, Columns, Facts, Id, Page, Section, TextLink, usePathId } from '../kit';
import { Deliveries } from './deliveries.section';
import { DeleteDialog, PauseDialog, ReplayDialog, RotateDialog, TestDialog } from './webhook.dialogs';
import { WebhookDialog } from './webhook.form';
import { REFRESH_MS, stateOf, type Webhook } from './webhook.words';

export default function WebhookScreen(): ReactElement {
  const id = usePathId();
  const [isDeleted, setIsDeleted] = useState(false);
  const query = useQuery({
    queryKey: ['webhooks', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/webhooks/{id}', { params: { path: { id } } })),
    enabled: !isDeleted,
    refetchInterval: REFRESH_MS,
  });
  if (isDeleted) return <Navigate to="/webhooks" replace />;
  // At once, since all that is on the page is read again after an action, and this is no longer there.
  const leave = (): void => flushSync(() => setIsDeleted(true));
  return <Loaded query={query}>{(webhook) => <WebhookPage webhook={webhook} onDeleted={leave} />}</Loaded>;
}

function WebhookPage({ webhook, onDeleted }: { webhook: Webhook; onDeleted: () => void }): ReactElement {
  const { id, url, description, types, isActive, pausedUntil, oldSecretExpiresAt, createdAt } = webhook;
  const facts = {
    Description: description,
    Events: types.length > 0 ? types.map((type) => <div key={type}>{type}</div>) : 'All',
    'Asked to wait until': pausedUntil && <DateTime value={pausedUntil} />,
    'Old secret ends': oldSecretExpiresAt && <DateTime value={oldSecretExpiresAt} />,
    Added: <DateTime value={createdAt} />,
    Id: <Id value={id} />,
    Changes: (
      <TextLink to="/audit" filters={{ trail: 'webhooks', subjectId: id }}>
        See the audit trail
      </TextLink>
    ),
  };
  return (
    <Page
      title={new URL(url).host}
      badge={<Badge {...stateOf(webhook)} />}
      description={url}
      back={{ to: '/webhooks', label: 'Webhooks' }}
      actions={
        <>
          {!isActive && (
            <ActionButton policy="Admin" variant="filled" dialog={<PauseDialog webhook={webhook} />}>
              Resume
            </ActionButton>
          )}
          <ActionButton policy="Admin" dialog={<TestDialog webhook={webhook} />}>
            Test
          </ActionButton>
          <ActionButton policy="Admin" dialog={<WebhookDialog webhook={webhook} />}>
            Edit
          </ActionButton>
          <ActionMenu
            actions={[
              isActive && { label: 'Pause', policy: 'Admin', dialog: <PauseDialog webhook={webhook} /> },
              isActive && {
                label: 'Replay events',
                policy: 'Admin',
                dialog: <ReplayDialog webhook={webhook} />,
              },
              { label: 'Rotate the secret', policy: 'Admin', dialog: <RotateDialog webhook={webhook} /> },
              {
                label: 'Delete',
                policy: 'Admin',
                isDangerous: true,
                dialog: <DeleteDialog webhook={webhook} onDeleted={onDeleted} />,
              },
            ]}
          />
        </>
      }
    >
      <Trouble webhook={webhook} />
      <Columns
        aside={
          <Section title="Details">
            <Facts facts={facts} />
          </Section>
        }
      >
        <Deliveries webhook={webhook} />
      </Columns>
    </Page>
  );
}

function Trouble({ webhook: { isActive, disabledReason, failingSince } }: { webhook: Webhook }): ReactNode {
  const icon = <TriangleAlert size={20} />;
  if (disabledReason) {
    const cause =
      disabledReason === 'Gone'
        ? 'it answered 410, which means that it is gone'
        : 'every try failed for three days';
    return (
      <Alert color="red" icon={icon}>
        It was disabled because {cause}. Mend the receiver, and then resume it.
      </Alert>
    );
  }
  if (!isActive || !failingSince) return null;
  return (
    <Alert color="yellow" icon={icon}>
      No event has been delivered since {formatDateTime(failingSince)}. After three days of that, it is
      disabled. A test does not count: once the receiver is mended, retry a delivery.
    </Alert>
  );
}
