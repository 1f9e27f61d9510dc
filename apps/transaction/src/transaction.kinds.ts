import { sql } from 'kysely';
import { type CheckedType, type Leg, TRANSACTION_TYPES } from '@app/contracts';
import { depositLegs, reversalLegs, straightLegs } from './transaction.legs';
import type { Intent } from './transaction.tables';

interface Kind {
  legs: (intent: Intent) => Leg[];
  /** What must be equal for one request to repeat another: all that was sent, and nothing that was worked out. */
  terms: (keyof Intent)[];
  /** A customer sends it, as this type. Fraud rules judge it, it can expire, and it is its own audit record. */
  sentAs?: CheckedType;
  /** Its money is not posted at once, but set aside for a bank to pay. */
  waitsForBank?: true;
  /** Its payer sees it only once it is completed: a try that failed would warn a suspect. */
  isDiscreet?: true;
  /** It reports money that the bank has already moved, so cancelling would leave that in no account. */
  isFact?: true;
  /** It cannot be reversed. */
  isFinal?: true;
}

const MOVEMENT = [
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
] as const;

const UNDOING = ['originalId', 'askedMinor', 'reason'] as const;
const REVERSING = { legs: reversalLegs, isDiscreet: true, isFinal: true } as const;

/** All that differs between the kinds of transaction, once one is stored. */
const KINDS = {
  Transfer: {
    legs: straightLegs,
    terms: [...MOVEMENT, 'maxFeeMinor', 'paymentRequestId'],
    sentAs: 'Transfer',
  },
  Deposit: { legs: depositLegs, terms: [...MOVEMENT, 'reference', 'source', 'onRefusal'], isFact: true },
  Withdrawal: { legs: straightLegs, terms: [...MOVEMENT, 'reference'] },
  Payout: {
    legs: straightLegs,
    terms: [...MOVEMENT, 'maxFeeMinor', 'destination'],
    sentAs: 'Withdrawal',
    waitsForBank: true,
  },
  Reversal: { ...REVERSING, terms: [...UNDOING, 'isForced', 'refundsFee'] },
  BankReversal: { ...REVERSING, terms: [...UNDOING, 'reference'], isFact: true },
  Adjustment: {
    legs: straightLegs,
    terms: [...MOVEMENT, 'reference', 'isForced', 'reason'],
    isDiscreet: true,
  },
  Assignment: {
    legs: straightLegs,
    terms: ['originalId', 'senderCustomerNumber', 'receiverCustomerNumber', 'isForced', 'reason'],
    isDiscreet: true,
  },
} satisfies Record<string, Kind>;

/** Its type, but that a customer's withdrawal and a bank's reversal are kinds of their own. */
export function kindOf({ type, destination, reference }: Intent): Kind {
  if (type === 'Withdrawal' && destination !== null) return KINDS.Payout;
  return type === 'Reversal' && reference !== null ? KINDS.BankReversal : KINDS[type];
}

export const DISCREET_TYPES = TRANSACTION_TYPES.filter((type) => 'isDiscreet' in KINDS[type]);

/** Whether a row is of a kind that has `sentAs`. */
export const IS_SENT_BY_CUSTOMER = sql<boolean>`(type = 'Transfer' or destination is not null)`;
