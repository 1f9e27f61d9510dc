import { Alert, type ModalProps, Text } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { CircleHelp } from 'lucide-react';
import { type ReactElement, type ReactNode, useRef } from 'react';
import { ApiProblem, ProblemAlert } from '../../shared';
import { announce, Dialog, DialogForm, type Fields, type ReasonNeed, useDialogFields } from './dialog.frame';
import { useDialogs } from './dialog.host';

interface ActionDialogProps<Result> {
  title: string;
  /** What will happen, in a sentence or two. */
  effect: ReactNode;
  /** The words on the button. */
  confirm: string;
  isDangerous?: boolean;
  size?: ModalProps['size'];
  reason?: ReasonNeed;
  /** The form of `children`. Name its fields as the API does, and the server's complaints appear at them. */
  form?: Fields;
  children?: ReactNode;
  /** The reason is empty if none was given. */
  run: (reason: string) => Promise<Result>;
  /** What to announce afterwards. A function may do something else instead, such as open another dialog. */
  done: string | ((result: Result) => void);
}

/** Confirms a change that takes no idempotency key. What creates a transaction belongs in a `MoneyDialog`. */
export function ActionDialog<Result>(props: ActionDialogProps<Result>): ReactElement {
  const { title, effect, confirm, isDangerous, size, reason, form, children, run, done } = props;
  const queryClient = useQueryClient();
  const { close } = useDialogs();
  const fields = useDialogFields(form, reason);
  // A second click can come before React has disabled the button.
  const isSent = useRef(false);
  const { mutate, isPending, error } = useMutation({
    mutationFn: run,
    onSuccess(result) {
      close();
      if (typeof done === 'string') announce(done);
      else done(result);
    },
    onError(problem) {
      isSent.current = false;
      fields.showProblems(problem);
    },
    onSettled: () => void queryClient.invalidateQueries(),
  });

  const isUnknown = error instanceof ApiProblem && !error.isRefusal;
  const submit = (): void => {
    const given = fields.check();
    if (given === undefined || isSent.current) return;
    isSent.current = true;
    mutate(given);
  };
  return (
    <Dialog title={title} size={size} isBusy={isPending}>
      <DialogForm
        confirm={confirm}
        isDangerous={isDangerous}
        isBusy={isPending}
        isSpent={isUnknown}
        onSubmit={submit}
      >
        <Text component="div" size="sm">
          {effect}
        </Text>
        {children}
        {fields.reasonInput}
        {isUnknown ? (
          <Alert color="yellow" icon={<CircleHelp size={20} />} title="We do not know if this went through">
            No clear answer came back. Go back and look at the page before you try again.
          </Alert>
        ) : (
          !fields.explains(error) && <ProblemAlert error={error} />
        )}
      </DialogForm>
    </Dialog>
  );
}
