import { Checkbox, SimpleGrid, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactElement } from 'react';
import { api, changedFields, type Schemas, unwrap } from '../../shared';
import { ActionDialog, useDialogs } from '../kit';
import { SecretDialog } from './secret.dialog';
import { EVENT_TYPES, type Webhook } from './webhook.words';

/** Changes a webhook, or without one adds one. */
export function WebhookDialog({ webhook }: { webhook?: Webhook }): ReactElement {
  const { open } = useDialogs();
  const form = useForm({
    initialValues: {
      url: webhook?.url ?? '',
      description: webhook?.description ?? '',
      types: webhook?.types ?? [],
    },
    validate: { url: (typed) => (typed.trim() ? null : 'Enter the address to which events are sent.') },
  });
  const { url, description, types } = form.values;
  const body = { url: url.trim(), description: description.trim() || null, types };
  const fields = (
    <>
      <TextInput
        label="URL"
        type="url"
        placeholder="https://example.com/hooks/wallet"
        autoComplete="off"
        data-autofocus
        {...form.getInputProps('url')}
      />
      <TextInput label="Description (optional)" maxLength={500} {...form.getInputProps('description')} />
      <Checkbox.Group
        label="Events"
        description="With none ticked it gets all, also types that come later."
        {...form.getInputProps('types')}
      >
        <SimpleGrid cols={{ xs: 2 }} verticalSpacing="xs" my="xs">
          {EVENT_TYPES.map((type) => (
            <Checkbox key={type} value={type} label={type} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
    </>
  );
  return webhook ? (
    <ActionDialog
      title="Edit this webhook"
      size={540}
      effect="From now on, the events that you tick go to this address. A new address also gets all that the old one has missed."
      confirm="Save webhook"
      form={form}
      run={() => {
        const change = { ...changedFields<typeof body>(webhook, body), version: webhook.version };
        return unwrap(
          api.PATCH('/api/v1/admin/webhooks/{id}', { params: { path: { id: webhook.id } }, body: change }),
        );
      }}
      done="The webhook is saved."
    >
      {fields}
    </ActionDialog>
  ) : (
    <ActionDialog<Schemas['WebhookWithSecret']>
      title="Add a webhook"
      size={540}
      effect="From now on, events go to this address, with customer numbers and amounts. You then get its signing secret, once."
      confirm="Add webhook"
      form={form}
      run={() => unwrap(api.POST('/api/v1/admin/webhooks', { body }))}
      done={({ secret }) => open(<SecretDialog secret={secret} />, { isKept: true })}
    >
      {fields}
    </ActionDialog>
  );
}
