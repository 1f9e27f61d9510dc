import { Button, Modal, Stack, Text } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { ConfirmButton, ProblemAlert, t } from '../../shared';

interface QuestionProps {
  label: string;
  question: string;
  consequence: string;
  yes: string;
  /** Must be safe to repeat. */
  act: () => Promise<unknown>;
}

/** A button that asks before it ends something. */
export function Question({ label, question, consequence, yes, act }: QuestionProps): ReactElement {
  const queryClient = useQueryClient();
  const [isOpen, setOpen] = useState(false);
  const action = useMutation({
    mutationFn: act,
    onSuccess: async () => {
      await queryClient.invalidateQueries();
      setOpen(false);
    },
    // What it was refused for may have changed the screen.
    onError: () => void queryClient.invalidateQueries(),
  });
  const close = (): void => {
    setOpen(false);
    action.reset();
  };
  return (
    <>
      <Button size="md" variant="default" onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Modal opened={isOpen} onClose={close} title={<b>{question}</b>} size="sm" radius="lg" padding="lg">
        <Stack gap="sm">
          <Text mb="xs">{consequence}</Text>
          <ProblemAlert error={action.error} />
          <ConfirmButton size="md" color="red" loading={action.isPending} onClick={() => action.mutate()}>
            {yes}
          </ConfirmButton>
          <Button size="md" variant="default" onClick={close} data-autofocus>
            {t('common.keepIt')}
          </Button>
        </Stack>
      </Modal>
    </>
  );
}
