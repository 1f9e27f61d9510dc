import type { Leg, SystemAccount } from '@app/contracts';
import type { Intent } from './transaction.tables';

interface Kind {
  legs: (intent: Intent) => Leg[];
  /** What must be equal for one request to repeat another: all that was sent, and nothing that was worked out. */
  terms: (keyof Intent)[];
  /** A customer sends it. Fraud rules judge it, it can expire, and it is its own audit record. */
  isCustomers?: true;
  /** Its payer sees it only once it is completed: a try that failed would warn a suspect. */
  isDiscreet?: true;
  /** It reports money that has already arrived, so cancelling would leave that in no account. */
  isFact?: true;
  /** It cannot be reversed. */
  isFinal?: true;
}

function inAccount(account: SystemAccount, intent: Intent, amountMinor: bigint): Leg {
  const { currency, senderCustomerNumber, receiverId, receiverCustomerNumber } = intent;
  const counterparty = senderCustomerNumber ?? (receiverId === null ? null : receiverCustomerNumber);
  return { account, currency, amountMinor, counterparty };
}

/** The sender's leg, or the account's if there is no sender. */
function debit(intent: Intent, amountMinor = intent.amountMinor): Leg {
  const { senderId: customerId, account, currency, receiverCustomerNumber: counterparty } = intent;
  if (customerId === null) return inAccount(account ?? 'Settlement', intent, -amountMinor);
  return { customerId, currency, amountMinor: -amountMinor, counterparty };
}

function credit(intent: Intent): Leg {
  const {
    receiverId: customerId,
    account,
    currency,
    amountMinor,
    senderCustomerNumber: counterparty,
  } = intent;
  if (customerId === null) return inAccount(account ?? 'Settlement', intent, amountMinor);
  return { customerId, currency, amountMinor, counterparty };
}

function straightLegs(intent: Intent): Leg[] {
  return [debit(intent), credit(intent)];
}

function depositLegs(intent: Intent): Leg[] {
  if (intent.onRefusal === null) return straightLegs(intent);
  const isUnknown = intent.receiverId === null;
  return [
    debit(intent),
    isUnknown ? inAccount('Suspense', intent, intent.amountMinor) : { ...credit(intent), orSuspense: true },
  ];
}

/** Its sides are the original's, swapped. What is still in `Suspense` of a deposit is taken from there. */
function reversalLegs(intent: Intent): Leg[] {
  const { amountMinor, suspenseMinor } = intent;
  if (suspenseMinor === null || suspenseMinor >= 0n) return straightLegs(intent);
  const restMinor = amountMinor + suspenseMinor;
  const ofAssignee = restMinor > 0n ? [debit(intent, restMinor)] : [];
  return [...ofAssignee, inAccount('Suspense', intent, suspenseMinor), credit(intent)];
}

const MOVEMENT = [
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
] as const;

/** All that differs between the types of transaction, once one is stored. */
export const KINDS: Record<Intent['type'], Kind> = {
  Transfer: { legs: straightLegs, terms: [...MOVEMENT], isCustomers: true },
  Deposit: { legs: depositLegs, terms: [...MOVEMENT, 'reference', 'source', 'onRefusal'], isFact: true },
  Withdrawal: { legs: straightLegs, terms: [...MOVEMENT, 'reference'] },
  Reversal: {
    legs: reversalLegs,
    terms: ['originalId', 'askedMinor', 'isForced', 'reason'],
    isDiscreet: true,
    isFinal: true,
  },
  Adjustment: {
    legs: straightLegs,
    terms: [...MOVEMENT, 'reference', 'isForced', 'reason'],
    isDiscreet: true,
  },
  Assignment: { legs: straightLegs, terms: ['originalId', 'receiverCustomerNumber', 'reason'] },
};

export function typesThatAre(trait: 'isCustomers' | 'isDiscreet'): Intent['type'][] {
  return (Object.keys(KINDS) as Intent['type'][]).filter((type) => KINDS[type][trait]);
}
