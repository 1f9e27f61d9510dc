import type { EventOf, WalletEvent } from '@app/contracts';
import { DAY_MS } from '@app/platform';
import type { NoticeChoices } from '../customers/preference.fields';

/** Each has the messages `mail.<kind>.subject` and `.text`, and perhaps a choice that turns it off. */
const CHOICES = {
  moneyIn: 'moneyIn',
  moneyOut: 'moneyOut',
  exchange: 'moneyOut',
  exchangeReversed: 'moneyOut',
  request: 'requests',
  withdrawal: null,
  payoutFailed: null,
  reportResolved: null,
  locked: null,
  phoneChanged: null,
  moneyOutSilenced: null,
  emailChanged: null,
} as const satisfies Record<string, keyof NoticeChoices | null>;

export type NoticeKind = keyof typeof CHOICES;

/** Nothing that anyone typed. The other customer's name is looked up when the mail is written, so that it can be erased. */
export interface NoticeDetails {
  amount?: string;
  currency?: string;
  toAmount?: string | null;
  toCurrency?: string | null;
  otherNumber?: string | null;
  outcome?: string | null;
}

export interface Notice {
  customerNumber: string;
  kind: NoticeKind;
  details: NoticeDetails;
  createdAt: Date;
}

/** A notice of what happened longer ago is not sent. */
export const FRESH_FOR_MS = DAY_MS;

export function isWanted(
  customer: { status: string; emailVerified: boolean; notices: Partial<NoticeChoices> },
  kind: NoticeKind,
): boolean {
  const choice = CHOICES[kind];
  return (
    customer.status === 'Active' &&
    customer.emailVerified &&
    (choice === null || customer.notices[choice] !== false)
  );
}

type Told = [customerNumber: string | null, kind: NoticeKind, details: NoticeDetails];
type Payment = EventOf<'transaction'>['data'] & {
  legs: { customerId: string | null; amount: string }[];
};

/** Who is to hear of an event. `identityOf` gives a customer's login id. */
export function noticesOf(
  { type, timestamp, data }: WalletEvent,
  identityOf: (customerNumber: string) => string | undefined,
): Notice[] {
  let told: Told[] = [];
  if (type.startsWith('transaction.')) told = ofTransaction(data as Payment, identityOf);
  if (type === 'payment_request.opened') {
    const {
      payerCustomerNumber,
      requesterCustomerNumber: otherNumber,
      amount,
      currency,
    } = data as EventOf<'payment_request'>['data'];
    told = [[payerCustomerNumber, 'request', { amount, currency, otherNumber }]];
  }
  if (type === 'report.resolved') {
    const { customerNumber, outcome, amount, currency } = data as EventOf<'report'>['data'];
    told = [[customerNumber, 'reportResolved', { outcome, amount, currency }]];
  }
  return told.flatMap(([customerNumber, kind, details]) =>
    customerNumber ? { customerNumber, kind, details, createdAt: new Date(timestamp) } : [],
  );
}

function ofTransaction(payment: Payment, identityOf: (customerNumber: string) => string | undefined): Told[] {
  const {
    type,
    status,
    amount,
    currency,
    decision,
    senderCustomerNumber: sender,
    receiverCustomerNumber: receiver,
  } = payment;
  const identityId = sender && identityOf(sender);
  if (type === 'Withdrawal' && payment.createdBy === identityId) {
    // It is told as soon as its money is set aside, while it can still be stopped, and not again when it is paid.
    if (status === 'InReview' || (status === 'Processing' && decision === null))
      return [[sender, 'withdrawal', { amount, currency }]];
    const wasStopped =
      payment.failureCode === 'payout_failed' || (decision !== null && payment.decidedBy !== identityId);
    return status === 'Failed' && wasStopped ? [[sender, 'payoutFailed', { amount, currency }]] : [];
  }

  const { toAmount, toCurrency } = payment;
  if (toCurrency !== null) {
    const kind = type === 'Exchange' ? 'exchange' : 'exchangeReversed';
    return status === 'Completed'
      ? [[sender ?? receiver, kind, { amount, currency, toAmount, toCurrency }]]
      : [];
  }

  // By the legs, which leave out what went to `Suspense`. A customer's first is the amount, and any other a fee.
  const legs = payment.legs.filter(({ customerId }) => customerId !== null);
  const debit = legs.find((leg) => leg.amount.startsWith('-'));
  const credit = legs.find((leg) => !leg.amount.startsWith('-'));
  const other = (otherNumber: string | null): NoticeDetails => (type === 'Transfer' ? { otherNumber } : {});
  const told: Told[] = [];
  if (debit)
    told.push([
      sender,
      type === 'Withdrawal' ? 'withdrawal' : 'moneyOut',
      { amount: debit.amount.slice(1), currency, ...other(receiver) },
    ]);
  if (credit) told.push([receiver, 'moneyIn', { amount: credit.amount, currency, ...other(sender) }]);
  return told;
}

/** The customer numbers that an event's notices can be for. */
export function numbersIn({ data }: WalletEvent): string[] {
  const { senderCustomerNumber, receiverCustomerNumber, payerCustomerNumber, customerNumber } = data;
  return [senderCustomerNumber, receiverCustomerNumber, payerCustomerNumber, customerNumber].filter(
    (each) => typeof each === 'string',
  );
}
