import { Button, Modal, Stack, Text } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { ApiProblem, ConfirmButton, ProblemAlert, t } from '../../shared';

interface QuestionProps {
  label: string;
  question: string;
  consequence: string;
  yes: string;
  no?: string;
  /** Its button stands out. */
  isUrgent?: boolean;
  /** What to say if it may have been carried out. */
  ifUnknown?: string;
  /** Must be safe to repeat. */
  act: () => Promise<unknown>;
}

/** A button that asks before it ends something. */
export function Question(props: QuestionProps): ReactElement {
  const { label, question, consequence, yes, no = t('common.keepIt'), isUrgent, ifUnknown, act } = props;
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
  const isUnknown = action.error instanceof ApiProblem && !action.error.isRefusal;
  const close = (): void => {
    setOpen(false);
    action.reset();
  };
  return (
    <>
      <Button
        size="md"
        {...(isUrgent ? { color: 'red' } : { variant: 'default' })}
        onClick={() => setOpen(true)}
      >
        {label}
      </Button>
      <Modal opened={isOpen} onClose={close} title={<b>{question}</b>} size="sm" radius="lg" padding="lg">
        <Stack gap="sm">
          <Text mb="xs">{consequence}</Text>
          <ProblemAlert error={action.error}>{isUnknown ? ifUnknown : undefined}</ProblemAlert>
          <ConfirmButton size="md" color="red" loading={action.isPending} onClick={() => action.mutate()}>
            {yes}
          </ConfirmButton>
          <Button size="md" variant="default" onClick={close} data-autofocus>
            {no}
          </Button>
        </Stack>
      </Modal>
    </>
  );
}
