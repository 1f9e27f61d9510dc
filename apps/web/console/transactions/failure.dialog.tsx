import type { ReactElement } from 'react';
import { api, unwrap } from '../../shared';
import { CustomerName } from '../customers/customer.views';
import { ActionDialog, announce, Facts, Login } from '../kit';
import type { Transaction } from './transaction.rules';
import { phraseOf } from './transaction.words';

/** A second officer's answer to a colleague who wants to fail a payout that the bank may have. */
export function FailureDialog({
  transaction,
  step,
}: {
  transaction: Transaction;
  step: 'approve' | 'reject';
}): ReactElement {
  const { id, senderCustomerNumber: from, destination, failureRequest: request } = transaction;
  const isApproval = step === 'approve';
  return (
    <ActionDialog
      title={`${isApproval ? 'Approve' : 'Reject'} failing this ${phraseOf(transaction)}`}
      effect={
        isApproval
          ? 'The customer gets the amount and the fee back. Its file has been downloaded, so see for yourself that the bank has refused it. Otherwise they are paid twice.'
          : 'The payout goes on waiting for the bank.'
      }
      confirm={isApproval ? 'Fail withdrawal' : 'Keep withdrawal'}
      isDangerous={isApproval}
      reason="required"
      run={(reason) =>
        unwrap(
          api.POST(`/api/v1/admin/transactions/{id}/${step}`, { params: { path: { id } }, body: { reason } }),
        )
      }
      done={(outcome) => {
        const words = {
          Failed: 'has failed, and the customer has the money back',
          Processing: 'still waits for the bank',
        }[outcome.status as string];
        announce(
          `The ${phraseOf(outcome)} ${words ?? `is ${outcome.status.toLowerCase()}`}.`,
          words ? 'green' : 'yellow',
        );
      }}
    >
      <Facts
        facts={{
          From: from && <CustomerName of={from} isPlain />,
          To: destination,
          'Asked by': request && <Login id={request.requestedBy} />,
          'Their reason': request?.reason,
          'The bank’s reason': request?.failureReason,
        }}
      />
    </ActionDialog>
  );
}
