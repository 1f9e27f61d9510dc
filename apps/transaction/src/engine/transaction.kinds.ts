import type { Transaction } from 'kysely';
import type { CheckedType, Leg, RefusalCode } from '@app/contracts';
import { Outbox } from '@app/platform';
import type { Diversion, Intent } from './transaction.intent';
import type { TransactionRow, TransactionTables } from './transaction.tables';

/** What a flow tells the engine of its transactions. */
export interface Kind {
  /** It is stored with each transaction, and so can never change. */
  name: string;
  /** What the API calls it. Several kinds may share one. */
  type: Intent['type'];
  legs: (intent: Intent) => Leg[];
  /** What must be equal for one request to repeat another: all that was sent, and nothing that was worked out. */
  terms: (keyof Intent)[];
  /** What of it is in `Suspense` once it is posted. `diverted` is why a wallet could not take its leg. */
  diversion?: (intent: Intent, diverted?: RefusalCode) => Diversion | undefined;
  /** What else is written in the commit that completes it. */
  onCompleted?: (db: Transaction<TransactionTables>, row: TransactionRow, outbox: Outbox) => Promise<void>;

  /** A customer asks for it, so `PaymentGuards` apply in place of a second officer and the audit trail. */
  isCustomersOwn?: true;
  /** Fraud rules for this type judge it. */
  judgedAs?: CheckedType;
  /** Its customer cannot cancel it, or they could wait and see how the market goes. */
  isBinding?: true;
  /** It cannot take the wallet that it credits above its limit, unless it is forced. */
  isCapped?: true;
  /** It fails once it has been `Pending` for `Transaction__PendingExpiryMinutes`. */
  expires?: true;
  /** Its money is not posted at once, but set aside for a bank to pay. */
  waitsForBank?: true;
  /** Its payer sees it only once it is completed: a try that failed would warn a suspect. */
  isDiscreet?: true;
  /** Nobody may cancel it, since that would leave the bank's money in no account. */
  isMovedByBank?: true;
  /** It cannot be reversed. */
  isFinal?: true;
}

/** The terms of a request that names its own parties and amount. */
export const MOVEMENT_TERMS = [
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
] as const;

const kinds = new Map<string, Kind>();

/** Hands a kind to the engine. */
export function defineKind(kind: Kind): Kind {
  if (kinds.has(kind.name)) throw new Error(`Two kinds of transaction have the name ${kind.name}`);
  kinds.set(kind.name, kind);
  return kind;
}

export function kindOf(intent: Intent): Kind {
  const name = intent.kind ?? oldKindOf(intent);
  const kind = kinds.get(name);
  if (!kind) throw new Error(`Transaction ${intent.id} is of the unknown kind ${name}`);
  return kind;
}

function oldKindOf({ type, paymentRequestId, destination, reference }: Intent): string {
  if (paymentRequestId !== null) return 'RequestPayment';
  if (destination !== null) return 'Payout';
  return type === 'Reversal' && reference !== null ? 'BankReversal' : type;
}

/** `kindOf`, in SQL. */
const KIND = `coalesce(kind, case when payment_request_id is not null then 'RequestPayment'
  when destination is not null then 'Payout'
  when type = 'Reversal' and reference is not null then 'BankReversal' else type end)`;

/** The SQL condition that a row is of a kind with this trait. It knows the kinds that are defined by then. */
export function hasTrait(trait: keyof Kind): string {
  const names = [...kinds.values()].filter((kind) => kind[trait]).map(({ name }) => `'${name}'`);
  return `${KIND} in (${names.join()})`;
}
