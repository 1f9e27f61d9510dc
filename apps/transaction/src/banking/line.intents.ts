import type { OrderAs, OrderResult } from '@app/contracts';
import { DomainError } from '@app/platform';
import type { Caller } from '@app/security';
import { intentOf } from '../engine/creation/intent.rules';
import type { Requester } from '../engine/creation/requester.decorator';
import type { Intent } from '../engine/transaction.intent';
import { defineKind, type Kind } from '../engine/transaction.kinds';
import { straightLegs } from '../engine/transaction.legs';
import type { TransactionRecord } from '../engine/transaction.tables';
import { DEPOSIT } from '../flows/deposits/deposit.kind';

const NAME = 'bank-client';

/** What is certain is booked under this caller, so that it counts against nobody's limit a second time. */
export const BANK: Caller = { id: NAME, name: NAME, roles: [], serviceClient: NAME };

export type LineOrder = OrderAs<'Deposit' | 'Reversal' | 'OwnFunds'>;

/** The operator's own money, which it pays into the bank account or takes out: charges, interest, a sweep. */
export const OWN_FUNDS = defineKind({
  name: 'OwnFunds',
  type: 'OwnFunds',
  legs: straightLegs,
  terms: ['amountMinor', 'currency', 'account', 'reference'],
  isMovedByBank: true,
});

export function requesterOf({ reason }: LineOrder, person: Caller): Requester {
  return { caller: reason === null ? BANK : person, idempotencyKey: null };
}

/** A line's text names people, so it never becomes a description. */
export function lineIntent(
  order: LineOrder,
  person: Caller,
  kind: Kind,
  particulars: Partial<Intent>,
): TransactionRecord {
  const { lineId: bankLineId, reference, bankReference, currency, reason } = order;
  const money = { amountMinor: BigInt(order.amountMinor.replace('-', '')), currency, description: null };
  return intentOf(requesterOf(order, person), kind, money, {
    bankLineId,
    reference,
    bankReference,
    reason,
    ...particulars,
  });
}

export function depositIntent(
  order: OrderAs<'Deposit'>,
  person: Caller,
  receiverId: string | null,
): TransactionRecord {
  const { customerNumber: receiverCustomerNumber, payerName, payerAccount, reason } = order;
  // An officer sees a refusal at once, and can put it right.
  const onRefusal = reason === null ? 'Suspense' : null;
  return lineIntent(order, person, DEPOSIT, {
    receiverId,
    receiverCustomerNumber,
    payerName,
    payerAccount,
    onRefusal,
  });
}

export const refusalOf = ({ code, message }: DomainError): OrderResult => ({ code, detail: message });
