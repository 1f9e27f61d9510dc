import { Checkbox, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { type ReactElement, type ReactNode, useState } from 'react';
import { api, ApiProblem, formatMoney, isZero, unwrap, useUser } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { ActionDialog, announce, Facts, Login } from '../kit';
import { required } from '../payments/payment.fields';
import { ReportNote } from '../reports/report.views';
import { PartyWarnings } from './party.warnings';
import { findTransaction, holdersOf } from './transaction.queries';
import type { Transaction } from './transaction.rules';
import { nounOf, obstacleWords, phraseOf, whyFailed } from './transaction.words';

interface Props {
  transaction: Transaction;
}

/** Says what came of it, which need not be what was asked: an approval fails if a wallet was frozen meanwhile. */
function report(outcome: Transaction, wasMeantToFail = false): void {
  const what = `The ${phraseOf(outcome)}`;
  if (outcome.status === 'Pending')
    announce(`${what} is still being worked on. Your answer is recorded.`, 'yellow');
  else if (outcome.status === 'Processing' && outcome.failureRequest)
    announce(`${what} fails only once a second officer has approved.`, 'yellow');
  else if (outcome.status === 'Processing') announce(`${what} now waits to be paid out.`);
  else if (outcome.suspenseReason)
    announce(
      `${what} could not be credited, and is in Suspense. ${obstacleWords(outcome.suspenseReason)}`,
      'yellow',
    );
  else if (outcome.status === 'Completed') announce(`${what} is completed.`);
  else if (wasMeantToFail) announce(`${what} is stopped, and no money has moved.`);
  else announce(`${what} has failed. ${whyFailed(outcome)}`, 'red');
}

/** A refusal that names a transaction has ended it, so there is nothing to try again. */
async function outcomeOfRefusal(error: unknown): Promise<Transaction> {
  const ended =
    error instanceof ApiProblem && error.transactionId && (await findTransaction(error.transactionId));
  if (ended) return ended;
  throw error;
}

function Parties({ transaction }: Props): ReactElement {
  const {
    senderCustomerNumber: from,
    receiverCustomerNumber: to,
    fee,
    currency,
    destination,
    force,
    reference,
    needsSecondApproval,
    createdBy,
    reason,
    description,
  } = transaction;
  return (
    <>
      <Facts
        facts={{
          From: from && <CustomerName of={from} isPlain />,
          To: to ? <CustomerName of={to} isPlain /> : destination,
          [transaction.type === 'Reversal' ? 'Fee given back' : 'Fee']:
            !isZero(fee) && formatMoney(fee, currency),
          'In the name of': transaction.payoutAccount?.name,
          Payer: transaction.payerName,
          Reference: transaction.bankLineId ? transaction.bankReference : reference,
          Description: !transaction.originalTransactionId && description,
          'Asked by': needsSecondApproval && <Login id={createdBy} />,
          'Their reason': needsSecondApproval && reason,
          Forced: force && 'It passes any freeze, and can leave a debt.',
        }}
      />
      <PartyWarnings transaction={transaction} />
      <ReportNote transaction={transaction} isPlain />
    </>
  );
}

const RELEASE = 'No money moves, and anything that is held for it is free again. This cannot be undone.';

const DECISIONS = {
  approve: { verb: 'Approve', effect: 'The money moves at once. Only a reversal can bring it back.' },
  reject: { verb: 'Reject', effect: RELEASE },
  cancel: { verb: 'Cancel', effect: RELEASE },
  fail: {
    verb: 'Fail',
    effect:
      'The customer gets the amount and the fee back. Do this only if you know that the bank has not paid, and will not.',
  },
};

function effectOf({ type, destination, reference }: Transaction, step: keyof typeof DECISIONS): string {
  const { effect } = DECISIONS[step];
  if (step === 'fail') return effect;
  if (step === 'approve') {
    if (destination) return 'It joins the payouts, and can no longer be cancelled.';
    if (type === 'Reversal') return 'The money moves at once, and this cannot be reversed.';
    return type === 'Deposit' ? `${effect} If no wallet can take it, it fails or goes to Suspense.` : effect;
  }
  if (reference === null) return effect;
  if (type === 'Deposit')
    return `${effect} Money that the bank has received stays out of the books, until it is entered again.`;
  return type === 'Withdrawal'
    ? `${effect} Its reference stays used, so entering it again needs another.`
    : effect;
}

function ClaimWarning({ transaction: { claimedBy, payoutFileId } }: Props): ReactNode {
  const user = useUser();
  if (payoutFileId)
    return ' It is in a payout file, which the bank may have. A statement settles it when it is paid.';
  return (
    claimedBy !== null &&
    claimedBy !== user.id && (
      <>
        {' '}
        It is claimed by <Login id={claimedBy} />, so ask the bank first.
      </>
    )
  );
}

/** The API lets an admin fail, and anyone settle, a payout that is claimed. */
async function refuseIfClaimedSince(shown: Transaction, userId: string): Promise<void> {
  const now = await findTransaction(shown.id);
  // One that has ended is the API's to refuse: it records a report that disagrees with the first.
  if (now?.status === 'Processing' && now.claimedBy !== shown.claimedBy && now.claimedBy !== userId)
    throw new ApiProblem(409, {
      detail: 'Someone has just claimed it, so the bank may be paying it. Close this, and ask them first.',
    });
}

export function DecisionDialog({
  transaction,
  step,
}: Props & { step: keyof typeof DECISIONS }): ReactElement {
  const { id, type } = transaction;
  const { verb } = DECISIONS[step];
  const isApproval = step === 'approve';
  const form = useForm({ initialValues: { failureReason: '' } });
  const user = useUser();
  const isPayout = step === 'fail';
  return (
    <ActionDialog
      title={`${verb} this ${phraseOf(transaction)}`}
      effect={
        <>
          {effectOf(transaction, step)}
          <ClaimWarning transaction={transaction} />
        </>
      }
      confirm={`${verb} ${nounOf(type)}`}
      isDangerous={!isApproval}
      reason="required"
      form={isPayout ? form : undefined}
      run={async (reason) => {
        if (isPayout) await refuseIfClaimedSince(transaction, user.id);
        const body = { reason, ...(isPayout && form.values) };
        return unwrap(
          api.POST(`/api/v1/admin/transactions/{id}/${step}`, { params: { path: { id } }, body }),
        ).catch(outcomeOfRefusal);
      }}
      done={(outcome) =>
        isPayout &&
        outcome.status === 'Failed' &&
        (outcome.failureReason ?? '') !== form.values.failureReason.trim().normalize()
          ? announce(
              'It had already been marked as not paid, so your words for the customer were not saved.',
              'yellow',
            )
          : report(outcome, !isApproval)
      }
    >
      <Parties transaction={transaction} />
      {isPayout && (
        <TextInput
          label={
            transaction.payoutFileId
              ? 'The bank’s reason, which the customer is told'
              : 'What the customer is told (optional)'
          }
          description={`Such as “The account is closed”. They do not see the reason below.${transaction.payoutFileId ? ' Once the file has been downloaded, this is needed, and so is a second officer.' : ''}`}
          autoComplete="off"
          maxLength={500}
          data-autofocus
          {...form.getInputProps('failureReason')}
        />
      )}
    </ActionDialog>
  );
}

export function ClaimDialog({ transaction }: Props): ReactElement {
  const params = { path: { id: transaction.id } };
  return (
    <ActionDialog
      title={`Claim this ${phraseOf(transaction)}`}
      effect="You take it on, so that nobody else pays it too. Then have the bank pay it, and settle it or fail it here."
      confirm="Claim withdrawal"
      run={() => unwrap(api.POST('/api/v1/admin/transactions/{id}/claim', { params }))}
      done="The withdrawal is yours to pay out."
    >
      <Parties transaction={transaction} />
    </ActionDialog>
  );
}

export function SettleDialog({ transaction }: Props): ReactElement {
  const form = useForm({
    initialValues: { reference: '', isShared: false },
    validate: { reference: required('Enter the bank’s reference.') },
  });
  const params = { path: { id: transaction.id } };
  const reference = form.values.reference.trim();
  const user = useUser();
  const [taken, setTaken] = useState<string>();

  async function settle(): Promise<Transaction> {
    await refuseIfClaimedSince(transaction, user.id);
    const other = (await holdersOf(reference, 'Withdrawal')).find(({ id }) => id !== transaction.id);
    if (other && !(taken === reference && form.values.isShared)) {
      setTaken(reference);
      form.setFieldValue('isShared', false);
      const message = `The ${phraseOf(other)} from customer ${other.senderCustomerNumber} has this reference already.`;
      throw new ApiProblem(400, { errors: [{ field: 'reference', code: 'taken', message }] });
    }
    return unwrap(api.POST('/api/v1/admin/transactions/{id}/settle', { params, body: { reference } }));
  }

  return (
    <ActionDialog
      title={`Settle this ${phraseOf(transaction)}`}
      effect={
        <>
          Do this once the bank has paid. The held money leaves the wallet, even if that is frozen.
          <ClaimWarning transaction={transaction} />
        </>
      }
      confirm="Settle withdrawal"
      form={form}
      run={settle}
      done={(outcome) => report(outcome)}
    >
      <Parties transaction={transaction} />
      <TextInput
        label="The bank’s reference"
        autoComplete="off"
        maxLength={500}
        data-autofocus
        {...form.getInputProps('reference')}
      />
      {taken === reference && (
        <Checkbox
          label="The bank paid both under this reference"
          {...form.getInputProps('isShared', { type: 'checkbox' })}
        />
      )}
    </ActionDialog>
  );
}
