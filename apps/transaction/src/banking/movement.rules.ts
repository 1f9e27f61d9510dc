import type { BankMovement } from '@app/contracts';
import { kindOf } from '../engine/transaction.kinds';
import type { TransactionRow } from '../engine/transaction.tables';
import { PAYOUT } from '../flows/payouts/payout.kind';
import { REVERSAL } from '../flows/reversals/reversal.kind';

/** Nothing, if it does not touch `Settlement`. */
export function movementOf(row: TransactionRow): BankMovement | undefined {
  const kind = kindOf(row);
  const leg = kind.legs(row).find(({ account }) => account === 'Settlement');
  if (!leg) return undefined;
  const { id, type, status, failureCode, currency, source, originalId, completedAt } = row;
  return {
    id,
    type,
    status,
    failureCode,
    currency,
    source,
    originalId,
    amountMinor: String(-leg.amountMinor),
    day: (completedAt ?? row.createdAt).toISOString().slice(0, 10),
    completedAtMs: completedAt?.getTime() ?? null,
    customerNumber: row.receiverId === null ? row.senderCustomerNumber : row.receiverCustomerNumber,
    reference: row.bankLineId === null ? (row.payoutReference ?? row.reference) : row.bankReference,
    isPayout: kind === PAYOUT,
    fileId: row.payoutFileId,
    isBooksOnly: kind === REVERSAL,
    bookedByLineId: row.bankLineId,
  };
}
