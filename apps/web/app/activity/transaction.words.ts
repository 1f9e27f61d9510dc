import {
  ArrowDownLeft,
  ArrowLeftRight,
  ArrowUpRight,
  Landmark,
  type LucideIcon,
  Plus,
  Scale,
  Undo2,
} from 'lucide-react';
import { isZero, type Schemas, t } from '../../shared';
import { initialsOf, nameOr } from '../kit/customer.words';
import { sum } from '../payments/sum.rules';

export interface Told {
  /** The amount, negative if it leaves the customer's wallet. */
  change: string;
  /** With the fee that the customer has paid or got back, as the balance changes. */
  total: string;
  fee?: string;
  /** What an exchange, or its reversal, changes in the other currency. */
  second?: { value: string; currency: string };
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
    Deposit: [t('activity.deposit'), Plus],
    Withdrawal: [t('activity.withdrawal'), Landmark],
    Reversal: [isOut ? t('activity.reversal') : t('activity.refund'), Undo2],
    Adjustment: [t('activity.correction'), Scale],
    Assignment: isOut ? [t('activity.correction'), Scale] : [t('activity.deposit'), Plus],
    Exchange: [t('entryType.Exchange'), ArrowLeftRight],
    // The operator's own money, which is in no customer's activity.
    OwnFunds: [t('activity.transaction'), Landmark],
  };
  const [title, sign] = looks[type];
  const { toAmount, toCurrency } = transaction;
  if (toAmount && toCurrency) {
    const change = isOut ? `-${amount}` : amount;
    const second = { value: isOut ? toAmount : `-${toAmount}`, currency: toCurrency };
    return {
      change,
      total: change,
      second,
      isOut,
      title: isOut ? title : t('exchange.reversed'),
      sign,
      note: null,
      otherNumber,
    };
  }
  if (type === 'Reversal' && isZero(amount))
    return {
      change: transaction.fee,
      total: transaction.fee,
      isOut,
      title: t('activity.feeRefund'),
      sign,
      note: null,
      otherNumber,
    };
  const reversalNote = transaction.suspenseReason && t('activity.onlyPartThisChanged');
  const note = type === 'Reversal' ? reversalNote : transaction.description;
  const fee = isOut === (type === 'Reversal') || isZero(transaction.fee) ? undefined : transaction.fee;
  const minus = isOut ? '-' : '';
  const total = minus + sum(amount, fee ?? '0', transaction.currency);
  return { change: minus + amount, total, fee, isOut, title, sign, note, otherNumber };
}
