import { ArrowDownLeft, ArrowUpRight, Landmark, type LucideIcon, Plus, Scale, Undo2 } from 'lucide-react';
import { isZero, type Schemas } from '../../shared';
import { initialsOf, nameOr } from '../kit/customer.words';

export interface Told {
  /** The amount, negative if it leaves the customer's wallet. */
  change: string;
  isOut: boolean;
  /** Never the description, which a sender chooses and could make look like ours. */
  title: string;
  sign: LucideIcon | string;
  /** What someone typed. A reversal's description is the server's and only names an id, so it gets our words or none. */
  note: string | null;
  /** The other customer, if there is one. */
  otherNumber: string | null;
}

/** The moment that statements give for it, once it has moved money. */
export function momentOf({ completedAt, createdAt }: Schemas['Transaction']): string {
  return completedAt ?? createdAt;
}

/** A transaction from the side of the customer with this number. */
export function tell(transaction: Schemas['Transaction'], ownNumber: string): Told {
  const { type, amount, senderCustomerNumber, receiverCustomerNumber, counterpartyName: name } = transaction;
  const isOut = senderCustomerNumber === ownNumber;
  const otherNumber = isOut ? receiverCustomerNumber : senderCustomerNumber;
  const looks: Record<typeof type, [string, Told['sign']]> = {
    Transfer: [
      nameOr(name, otherNumber ?? ''),
      name ? initialsOf(name) : isOut ? ArrowUpRight : ArrowDownLeft,
    ],
    Deposit: ['Deposit', Plus],
    Withdrawal: ['Withdrawal', Landmark],
    Reversal: [isOut ? 'Reversal' : 'Refund', Undo2],
    Adjustment: ['Correction', Scale],
    Assignment: isOut ? ['Correction', Scale] : ['Deposit', Plus],
  };
  const [title, sign] = looks[type];
  if (type === 'Reversal' && isZero(amount))
    return { change: transaction.fee, isOut, title: 'Fee refund', sign, note: null, otherNumber };
  const reversalNote =
    transaction.suspenseReason &&
    'Only part of this changed your balance. Your wallet’s page shows how much.';
  const note = type === 'Reversal' ? reversalNote : transaction.description;
  return { change: isOut ? `-${amount}` : amount, isOut, title, sign, note, otherNumber };
}
