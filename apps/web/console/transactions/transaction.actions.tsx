import type { ReactElement } from 'react';
import { useUser } from '../../shared';
import { ActionButton, useMay } from '../kit';
import { AssignDialog, RefundFeeDialog, ReverseDialog, ReverseExchangeDialog } from './correction.dialogs';
import { ClaimDialog, DecisionDialog, SettleDialog } from './decision.dialogs';
import { FailureDialog } from './failure.dialog';
import { type Step, stepsOf, type Transaction } from './transaction.rules';

export function TransactionActions({
  transaction,
  only,
}: {
  transaction: Transaction;
  only?: Step[];
}): ReactElement[] {
  const user = useUser();
  const may = useMay();
  const buttons: Record<Step, [label: string, dialog: ReactElement, isMain?: boolean]> = {
    approve: ['Approve', <DecisionDialog transaction={transaction} step="approve" />, true],
    reject: ['Reject', <DecisionDialog transaction={transaction} step="reject" />],
    cancel: ['Cancel', <DecisionDialog transaction={transaction} step="cancel" />],
    claim: ['Claim', <ClaimDialog transaction={transaction} />, true],
    settle: [
      'Settle',
      <SettleDialog transaction={transaction} />,
      transaction.claimedBy === user.id && !transaction.payoutFileId,
    ],
    fail: ['Fail', <DecisionDialog transaction={transaction} step="fail" />],
    approveFailure: ['Approve', <FailureDialog transaction={transaction} step="approve" />, true],
    rejectFailure: ['Reject', <FailureDialog transaction={transaction} step="reject" />],
    assign: ['Assign', <AssignDialog transaction={transaction} />, true],
    reverse: [
      'Reverse',
      transaction.type === 'Exchange' ? (
        <ReverseExchangeDialog transaction={transaction} />
      ) : (
        <ReverseDialog transaction={transaction} />
      ),
    ],
    refundFee: ['Give back the fee', <RefundFeeDialog transaction={transaction} />],
  };
  const steps = stepsOf(transaction, user.id, may('Admin')).filter((step) => only?.includes(step) ?? true);
  return steps.map((step) => {
    const [label, dialog, isMain] = buttons[step];
    return (
      <ActionButton key={step} policy="Officer" variant={isMain ? 'filled' : 'default'} dialog={dialog}>
        {label}
      </ActionButton>
    );
  });
}
