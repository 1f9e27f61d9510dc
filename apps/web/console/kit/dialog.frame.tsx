import { Button, Group, Modal, type ModalProps, Stack, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { notifications } from '@mantine/notifications';
import type { ReactElement, ReactNode } from 'react';
import { ConfirmButton, fieldProblems } from '../../shared';
import { useDialogs } from './dialog.host';

interface DialogProps {
  title: string;
  /** It cannot be closed while its request is on the way. */
  isBusy?: boolean;
  size?: ModalProps['size'];
  children: ReactNode;
}

/** Open one with `ActionButton`, or with `useDialogs().open(<Dialog …/>)`. */
export function Dialog({ title, isBusy, size = 480, children }: DialogProps): ReactElement {
  const { close, isKept } = useDialogs();
  return (
    <Modal
      opened
      title={title}
      size={size}
      padding="lg"
      yOffset="md"
      classNames={{ title: 'dialog-title' }}
      closeOnClickOutside={false}
      closeOnEscape={!isKept}
      withCloseButton={!isKept}
      returnFocus={false}
      onClose={() => isBusy || close()}
    >
      {children}
    </Modal>
  );
}

interface DialogFormProps {
  confirm: string;
  isDangerous?: boolean;
  isBusy?: boolean;
  /** Its button only leads on to another step, and so need not wait. */
  isHarmless?: boolean;
  /** It may have been carried out, and must not be sent again. */
  isSpent?: boolean;
  onSubmit: () => void;
  /** Takes the place of "Close". */
  onBack?: () => void;
  children: ReactNode;
}

export function DialogForm(props: DialogFormProps): ReactElement {
  const { confirm, isDangerous, isBusy, isHarmless, isSpent, onSubmit, onBack, children } = props;
  const Submit = isHarmless ? Button : ConfirmButton;
  const { close } = useDialogs();
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      <Stack>
        {children}
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" disabled={isBusy} onClick={onBack ?? close}>
            Go back
          </Button>
          <Submit type="submit" color={isDangerous ? 'red' : undefined} loading={isBusy} disabled={isSpent}>
            {confirm}
          </Submit>
        </Group>
      </Stack>
    </form>
  );
}

/** What a dialog needs of the result of Mantine's `useForm`. */
export interface Fields {
  getValues: () => object;
  validate: () => { hasErrors: boolean };
  setErrors: (errors: Record<string, string>) => void;
}

export type ReasonNeed = 'required' | 'optional';

interface DialogFields {
  reasonInput: ReactNode;
  /** Checks all fields. Gives the reason if they pass, which is empty if there is none. */
  check: () => string | undefined;
  /** Puts the server's complaints at their fields. */
  showProblems: (error: unknown) => void;
  /** Whether the fields say all that there is to say about it. */
  explains: (error: unknown) => boolean;
}

/** A dialog's own fields, and the reason that follows them. */
export function useDialogFields(form: Fields | undefined, need: ReasonNeed | undefined): DialogFields {
  const own = useForm({
    initialValues: { reason: '' },
    validate: { reason: (typed) => (need === 'required' && !typed.trim() ? 'Give a reason.' : null) },
  });
  return {
    reasonInput: need && (
      <Textarea
        label={need === 'required' ? 'Reason' : 'Reason (optional)'}
        description="It is kept for good in the audit trail, so leave personal details out."
        rows={2}
        maxLength={500}
        data-autofocus={form ? undefined : true}
        {...own.getInputProps('reason')}
      />
    ),
    check() {
      const results = [form?.validate(), own.validate()];
      if (!results.some((result) => result?.hasErrors)) return own.getValues().reason.trim();
      requestAnimationFrame(() =>
        document.querySelector<HTMLElement>('[role=dialog] [aria-invalid=true]')?.focus(),
      );
      return undefined;
    },
    showProblems(error) {
      for (const each of [form, own]) each?.setErrors(fieldProblems(error));
    },
    explains(error) {
      const shown = [...Object.keys(form?.getValues() ?? {}), need && 'reason'];
      const faulty = Object.keys(fieldProblems(error));
      return faulty.length > 0 && faulty.every((name) => shown.includes(name));
    },
  };
}

export function announce(message: ReactNode, color: 'green' | 'yellow' | 'red' = 'green'): void {
  notifications.show({
    message,
    color,
    withBorder: true,
    autoClose: color === 'green' ? 6_000 : false,
    closeButtonProps: { 'aria-label': 'Dismiss' },
  });
}
