import { z } from 'zod';
import { createZodDto, field, type OrBusy } from '@app/platform';
import { amountMinor, batchOf } from './batch.schema';
import { KYC_STATUSES } from './customer.contract';
import { ServiceClient } from './service.client';

const timeMs = z.int().min(0).max(8e15);

/** What customers send themselves. */
export const CHECKED_TYPES = ['Transfer', 'Withdrawal'] as const;
export type CheckedType = (typeof CHECKED_TYPES)[number];

const transferCheck = z.object({
  type: z.enum(CHECKED_TYPES),
  transactionId: z.guid().toLowerCase(),
  sender: z.object({ id: z.guid().toLowerCase(), kycStatus: z.enum(KYC_STATUSES), createdAtMs: timeMs }),
  amountMinor,
  currency: field.currency,
  ipAddress: field.address.nullable(),
  /** When the customer sent it. */
  atMs: timeMs,
});
export type TransferCheck = z.output<typeof transferCheck>;
export class TransferChecksDto extends createZodDto(batchOf(transferCheck)) {}
export class TransactionIdsDto extends createZodDto(batchOf(z.guid())) {}

export const VERDICTS = ['Approve', 'Review', 'Decline'] as const;

export interface Judgement {
  verdict: (typeof VERDICTS)[number];
  ruleId: string | null;
}

export abstract class FraudContract {
  /**
   * Judges transfers, and counts those that it does not decline towards their senders' velocity. Asking again
   * gives the first verdict, whatever the rules are by then: money may already have moved on it.
   */
  abstract check(transfers: TransferCheck[]): Promise<OrBusy<Judgement>[]>;

  /** Stops counting transfers that failed after they were judged. */
  abstract markFailed(transactionIds: string[]): Promise<OrBusy<null>[]>;
}

export class FraudClient extends ServiceClient implements FraudContract {
  check(items: TransferCheck[]): Promise<OrBusy<Judgement>[]> {
    return this.call('frauds/checks', { items });
  }

  markFailed(items: string[]): Promise<OrBusy<null>[]> {
    return this.call('frauds/failures', { items });
  }
}
