import { createZodDto, field, type OrBusy } from '@app/platform';
import { z } from 'zod';
import { amountMinor, batchOf } from './batch.schema';
import { KYC_STATUSES, type KycStatus } from './customer.contract';
import { ServiceClient } from './service.client';

const timeMs = z.int().min(0).max(8e15);

/** What customers send themselves. */
export const SENT_TYPES = ['Transfer', 'Withdrawal'] as const;
export type SentType = (typeof SENT_TYPES)[number];

export const CHECKED_TYPES = [...SENT_TYPES, 'Deposit', 'Exchange'] as const;
export type CheckedType = (typeof CHECKED_TYPES)[number];

/** What a rule sees. */
export interface Payment {
  /** The transaction's. */
  id: string;
  type: CheckedType;
  amountMinor: bigint;
  currency: string;
  /** The sender's. A deposit has none. */
  ipAddress: string | null;
  /** When it was asked for. */
  atMs: number;
  /** Who is judged: the sender, or a deposit's receiver. */
  customer: { id: string; customerNumber: string; kycStatus: KycStatus; createdAtMs: number };
  /** A transfer's receiver, a withdrawal's account, or a deposit's payer, as far as they are known. */
  other: {
    customerNumber: string | null;
    name: string | null;
    account: string | null;
    /** When a withdrawal of this customer to that account first completed. */
    firstPaidAtMs: number | null;
  };
}

const id = z.guid().toLowerCase();
const text = field.verbatim(0, 500).nullable();

const payment = z.object({
  id,
  type: z.enum(CHECKED_TYPES),
  amountMinor,
  currency: field.currency,
  ipAddress: field.address.nullable(),
  atMs: timeMs,
  customer: z.object({
    id,
    customerNumber: z.string(),
    kycStatus: z.enum(KYC_STATUSES),
    createdAtMs: timeMs,
  }),
  other: z.object({ customerNumber: text, name: text, account: text, firstPaidAtMs: timeMs.nullable() }),
});
export class PaymentDto extends createZodDto(payment) {}
export class PaymentsDto extends createZodDto(batchOf(payment)) {}
export class TransactionIdsDto extends createZodDto(batchOf(z.guid())) {}

export const VERDICTS = ['Approve', 'Review', 'Decline'] as const;

export interface Judgement {
  verdict: (typeof VERDICTS)[number];
  ruleId: string | null;
}

/** In place of a judgement: a rule must ask an outside service, for which no batch may wait. */
export const ASK_ALONE = 'ask alone';
export type OrAlone = Judgement | typeof ASK_ALONE;

export abstract class FraudContract {
  /**
   * Judges payments, and counts those that it does not decline towards their customers' velocity. Asking again
   * gives the first verdict, whatever the rules are by then: money may already have moved on it.
   */
  abstract check(payments: Payment[]): Promise<OrBusy<OrAlone>[]>;

  /** The same, after asking the outside services. It throws if one of them gives no answer. */
  abstract checkAlone(payment: Payment): Promise<Judgement>;

  /** Stops counting payments that did not reach their end after they were judged. */
  abstract markFailed(transactionIds: string[]): Promise<OrBusy<null>[]>;
}

export class FraudClient extends ServiceClient implements FraudContract {
  check(items: Payment[]): Promise<OrBusy<OrAlone>[]> {
    return this.call('frauds/checks', { items });
  }

  checkAlone(alone: Payment): Promise<Judgement> {
    return this.call('frauds/single-checks', alone);
  }

  markFailed(items: string[]): Promise<OrBusy<null>[]> {
    return this.call('frauds/failures', { items });
  }
}
