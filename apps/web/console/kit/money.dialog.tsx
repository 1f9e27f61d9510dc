import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { CircleHelp } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useEffectEvent } from 'react';
import {
  ApiProblem,
  type Confirmation,
  formatDateTime,
  formatMoney,
  hasCode,
  type MoneyRequest,
  ProblemAlert,
  type Schemas,
  UnknownOutcome,
  useConfirmation,
  useUnsettled,
  useUser,
} from '../../shared';
import { announce, Dialog, DialogForm, type Fields, type ReasonNeed, useDialogFields } from './dialog.frame';
import { useDialogs } from './dialog.host';
import { TextLink } from './link.views';
import { Facts } from './page.views';

type Transaction = Schemas['StaffTransaction'];

export interface Proposal extends MoneyRequest {
  facts: Record<string, ReactNode>;
  /** What is unusual about it, and could do harm. */
  warning?: string | false;
}

interface MoneyDialogProps {
  /** Names the action, for `useConfirmation`. */
  slot: string;
  title: string;
  effect: ReactNode;
  confirm: string;
  reason?: ReasonNeed;
  /** A refusal uses its reference up. */
  keepsReference?: boolean;
  form: Fields;
  /** Shown in place of a refusal that the person can overrule. */
  overruling?: (error: unknown) => ReactNode;
  children: ReactNode;
  /** What the filled form asks for, to be shown once more before it is sent. */
  propose: (reason: string) => Proposal | Promise<Proposal>;
}

const FORCEABLE = ['wallet_frozen', 'insufficient_funds', 'receiver_unavailable'];

function outcomeWords(
  transaction: Transaction,
  wasThere: boolean,
): [text: string, colour: 'green' | 'yellow'] {
  const { type, status, suspenseReason, amount, currency, createdAt } = transaction;
  // Only an assignment's amount is the server's to work out.
  const what = `The ${type.toLowerCase()}${type === 'Assignment' ? ` of ${formatMoney(amount, currency)}` : ''}`;
  // Told that it is completed, an officer would pay out a withdrawal that a colleague has paid.
  if (wasThere && status === 'InReview')
    return [
      `${what} was already asked for, on ${formatDateTime(createdAt)}, and waits for approval.`,
      'yellow',
    ];
  if (wasThere)
    return [
      `${what} was already recorded, on ${formatDateTime(createdAt)}. Nothing has moved again.`,
      'yellow',
    ];
  if (status === 'InReview') return [`${what} waits for a second officer’s approval.`, 'yellow'];
  if (suspenseReason) return [`${what} could not be credited, and is in Suspense.`, 'yellow'];
  return [`${what} is completed.`, 'green'];
}

function useMovement(slot: string): Confirmation<Transaction> {
  const { close } = useDialogs();
  const user = useUser();
  return useConfirmation<Transaction>(slot, (transaction, wasThere) => {
    const [text, colour] = outcomeWords(transaction, wasThere || transaction.createdBy !== user.id);
    close();
    announce(
      <>
        {text} <TextLink to={`/transactions/${transaction.id}`}>View it</TextLink>
      </>,
      colour,
    );
  });
}

/** Creates a transaction in two steps: the form, and then what it comes to. It keeps its idempotency key. */
export function MoneyDialog(props: MoneyDialogProps): ReactElement {
  const { slot, title, effect, confirm, reason, keepsReference, form, overruling, children, propose } = props;
  const fields = useDialogFields(form, reason);
  const confirmation = useMovement(slot);
  const { close } = useDialogs();
  const proposing = useMutation({
    mutationFn: async (given: string) => propose(given),
    onError: fields.showProblems,
  });
  const { state } = confirmation;
  const refusal = state.status === 'refused' ? state.error : null;

  const returnToForm = useEffectEvent((error: unknown) => {
    proposing.reset();
    fields.showProblems(error);
  });
  useEffect(() => {
    if (refusal) returnToForm(refusal);
  }, [refusal]);

  const review = (): void => {
    const given = fields.check();
    if (given === undefined) return;
    confirmation.reset();
    proposing.mutate(given);
  };
  // Giving up on it must not end at its confirming button, which would send it again under a new key.
  const forget = (): void => {
    confirmation.forget();
    close();
  };
  const isBusy = state.status === 'sending';
  const error = proposing.error ?? refusal;
  const step = (): ReactElement => {
    if (state.status === 'unknown') return <UnknownOutcome confirmation={{ ...confirmation, forget }} />;
    if (proposing.data) {
      const { facts, warning, ...request } = proposing.data;
      const send = (): void => confirmation.confirm(request);
      return (
        <DialogForm
          key="review"
          confirm={confirm}
          isDangerous={!!warning}
          isBusy={isBusy}
          onSubmit={send}
          onBack={proposing.reset}
        >
          <Summary text={request.summary} />
          <Facts facts={facts} />
          {warning && <Alert color="red">{warning}</Alert>}
        </DialogForm>
      );
    }
    return (
      <DialogForm key="form" confirm="Review" isHarmless isBusy={proposing.isPending} onSubmit={review}>
        <Text size="sm">{effect}</Text>
        {children}
        {fields.reasonInput}
        {overruling?.(error) ?? (!fields.explains(error) && <ProblemAlert error={error} />)}
        {hasCode(error, ...FORCEABLE) && 'force' in form.getValues() && (
          <Text size="sm">“Force it” passes a freeze or a lack of money.</Text>
        )}
        {error instanceof ApiProblem && error.transactionId && keepsReference && (
          <Text size="sm">The refusal is recorded under this reference, so another try needs a new one.</Text>
        )}
      </DialogForm>
    );
  };
  return (
    <Dialog title={title} isBusy={isBusy}>
      {step()}
    </Dialog>
  );
}

function focus(element: HTMLElement | null): void {
  element?.focus();
}

/** It takes the focus, so that it is read out, and so that a second Enter confirms nothing. */
function Summary({ text }: { text: string }): ReactElement {
  return (
    <Text fw={600} size="lg" tabIndex={-1} ref={focus} className="no-outline">
      {text}
    </Text>
  );
}

function CheckDialog({ slot }: { slot: string }): ReactElement {
  const confirmation = useMovement(slot);
  const { state } = confirmation;
  return (
    <Dialog title="Find out what happened">
      <UnknownOutcome confirmation={confirmation} />
      {state.status === 'refused' && <ProblemAlert error={state.error} />}
      {state.status === 'idle' && <Text size="sm">There is nothing more to check.</Text>}
    </Dialog>
  );
}

/** Reminds of confirmations whose outcome is unknown, also after a reload. */
export function UnsettledAlerts(): ReactNode {
  const { open, isOpen } = useDialogs();
  const unsettled = useUnsettled();
  if (isOpen || unsettled.length === 0) return null;
  return (
    <Stack gap="xs" mb="lg">
      {unsettled.map(({ key, slot, summary }) => (
        <Alert
          key={key}
          color="yellow"
          icon={<CircleHelp size={20} />}
          title="We do not know yet if this went through"
        >
          <Group justify="space-between">
            {summary}
            <Button size="xs" variant="default" onClick={() => open(<CheckDialog slot={slot} />)}>
              Find out
            </Button>
          </Group>
        </Alert>
      ))}
    </Stack>
  );
}
