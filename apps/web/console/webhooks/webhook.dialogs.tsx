import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, unwrap } from '../../shared';
import { ActionDialog, announce, TimeInput, timeProblem, useDialogs } from '../kit';
import { SecretDialog } from './secret.dialog';
import { attemptWords, isAccepted, type Webhook } from './webhook.words';

interface WebhookProps {
  webhook: Webhook;
}

export function TestDialog({ webhook: { id, url } }: WebhookProps): ReactElement {
  return (
    <ActionDialog
      title="Send a test event?"
      effect={`One signed event of the type webhook.test goes to ${url}. It is not tried again, and is not listed among the deliveries.`}
      confirm="Send test event"
      run={() => unwrap(api.POST('/api/v1/admin/webhooks/{id}/test', { params: { path: { id } } }))}
      done={(attempt) =>
        isAccepted(attempt)
          ? announce(`The test event arrived. ${attemptWords(attempt)} in ${attempt.durationMs} ms.`)
          : announce(`The test failed. ${attemptWords(attempt)}.`, 'red')
      }
    />
  );
}

export function PauseDialog({ webhook: { id, isActive, version } }: WebhookProps): ReactElement {
  const verb = isActive ? 'Pause' : 'Resume';
  return (
    <ActionDialog
      title={`${verb} this webhook?`}
      effect={
        isActive
          ? 'Nothing is sent to it until you resume it. It then gets the events that it has missed, if they are still kept.'
          : 'It gets the events that it has missed and that are still kept, and then the new ones.'
      }
      confirm={`${verb} webhook`}
      run={() =>
        unwrap(
          api.PATCH('/api/v1/admin/webhooks/{id}', {
            params: { path: { id } },
            body: { isActive: !isActive, version },
          }),
        )
      }
      done={`The webhook is ${isActive ? 'paused' : 'active'}.`}
    />
  );
}

export function RotateDialog({ webhook: { id } }: WebhookProps): ReactElement {
  const { open } = useDialogs();
  return (
    <ActionDialog
      title="Rotate the secret?"
      effect="You get a new secret, once. The present one signs too for a day, and then stops working. To end a leaked secret at once, rotate twice."
      confirm="Rotate secret"
      run={() => unwrap(api.POST('/api/v1/admin/webhooks/{id}/rotate-secret', { params: { path: { id } } }))}
      done={({ secret }) => open(<SecretDialog secret={secret} />, { isKept: true })}
    />
  );
}

export function ReplayDialog({ webhook: { id } }: WebhookProps): ReactElement {
  const form = useForm({
    initialValues: { from: '' },
    validate: { from: (time) => (time ? timeProblem(time) : 'Enter a date and a time.') },
  });
  return (
    <ActionDialog
      title="Replay events"
      effect="All events since this time are sent again, also those that were delivered. New events wait until it has caught up."
      confirm="Replay"
      form={form}
      run={() =>
        unwrap(
          api.POST('/api/v1/admin/webhooks/{id}/replay', { params: { path: { id } }, body: form.values }),
        )
      }
      done="The events are being sent again."
    >
      <TimeInput label="Since" data-autofocus {...form.getInputProps('from')} />
    </ActionDialog>
  );
}

export function DeleteDialog({
  webhook: { id, url },
  onDeleted,
}: WebhookProps & { onDeleted: () => void }): ReactElement {
  return (
    <ActionDialog
      title="Delete this webhook?"
      effect={`Nothing more is sent to ${url}, and its secret and its deliveries are gone for good. To stop it for a while, pause it instead.`}
      confirm="Delete webhook"
      isDangerous
      run={() =>
        unwrap(api.DELETE('/api/v1/admin/webhooks/{id}', { params: { path: { id } } })).then(onDeleted)
      }
      done="The webhook is deleted."
    />
  );
}
