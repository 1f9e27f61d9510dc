import { Alert, Button, Code, CopyButton, Group, Stack } from '@mantine/core';
import { Check, Copy, KeyRound } from 'lucide-react';
import type { ReactElement } from 'react';
import { ConfirmButton } from '../../shared';
import { Dialog, useDialogs } from '../kit';

export function SecretDialog({ secret }: { secret: string }): ReactElement {
  const { close } = useDialogs();
  return (
    <Dialog title="The signing secret" size={540}>
      <Stack>
        <Alert color="yellow" icon={<KeyRound size={20} />}>
          It is shown only this once. Give it to the receiver, which checks each event’s signature with it.
        </Alert>
        <Code block fz="sm" style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere', userSelect: 'all' }}>
          {secret}
        </Code>
        <Group justify="flex-end" gap="xs">
          <CopyButton value={secret}>
            {({ copied, copy }) => (
              <Button
                variant="default"
                leftSection={copied ? <Check size={16} /> : <Copy size={16} />}
                data-autofocus
                onClick={copy}
              >
                {copied ? 'Copied' : 'Copy'}
              </Button>
            )}
          </CopyButton>
          <ConfirmButton onClick={close}>I have stored it</ConfirmButton>
        </Group>
      </Stack>
    </Dialog>
  );
}
