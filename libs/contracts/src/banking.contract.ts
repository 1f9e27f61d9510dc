import { createZodDto, field } from '@app/platform';
import { z } from 'zod';
import { amountMinor } from './batch.schema';
import { onBehalfOf, type Person } from './on-behalf.schema';
import type { TRANSACTION_STATUSES, TRANSACTION_TYPES } from './objects/transaction.fields';
import { ServiceClient } from './service.client';

export const MOST_NEWS = 1_000;
/** With their payers' names, so many orders still fit the limit on a body. */
export const MOST_ORDERS = 50;
export const SEPA_CURRENCY = 'EUR';
/** The most that one SEPA transfer can carry. */
export const MAX_PAYOUT_MINOR = 99_999_999_999n;
/** A transaction and a line that are this close may be the same payment. */
export const NEAR_DAYS = 5;

/** A transaction against `Settlement`. */
export interface BankMovement {
  id: string;
  type: (typeof TRANSACTION_TYPES)[number];
  status: (typeof TRANSACTION_STATUSES)[number];
  failureCode: string | null;
  currency: string;
  /** As the bank sees it: negative if money leaves. */
  amountMinor: string;
  /** The UTC day of its completion, or until then of its creation. */
  day: string;
  completedAtMs: number | null;
  customerNumber: string | null;
  /** The bank's, as far as it is known. */
  reference: string | null;
  source: string | null;
  isPayout: boolean;
  fileId: string | null;
  originalId: string | null;
  /** It is a reversal by staff, which no bank has reported. */
  isBooksOnly: boolean;
  bookedByLineId: string | null;
}

export interface BankNews {
  /** To `forget` once the movements are stored. Fewer than `MOST_NEWS` means that these are all. */
  positions: string[];
  movements: BankMovement[];
}

const id = z.guid().toLowerCase();
const text = field.verbatim(1, 600);
/** It stays text, so that an order can be stored as it is sent. */
const minor = z.string().refine((digits) => amountMinor.safeParse(digits.replace(/^-/, '')).success);
const ofLine = {
  lineId: id,
  reference: text,
  bankReference: text.nullable(),
  amountMinor: minor,
  currency: field.currency,
  /** An officer's. With none, the line is certain, and its statement has been counted against its uploader's limit. */
  reason: text.nullable(),
};

const order = z.discriminatedUnion('as', [
  z.object({
    as: z.literal('Deposit'),
    ...ofLine,
    customerNumber: field.customerNumber,
    payerName: text.nullable(),
    payerAccount: text.nullable(),
    /** How many deposits of this amount, to this customer or to none, and by no line, the decision knew of. */
    knownDeposits: z.int(),
  }),
  z.object({ as: z.literal('Reversal'), ...ofLine, transactionId: id }),
  z.object({ as: z.literal('OwnFunds'), ...ofLine }),
  z.object({ as: z.literal('Settlement'), transactionId: id, reference: text }),
  /** Reverses or cancels what a line has booked. If two officers have approved, it is forced and waits for nobody. */
  z.object({ as: z.literal('Undoing'), transactionId: id, reason: text, isApproved: z.boolean() }),
]);
export type BankOrder = z.output<typeof order>;
export type OrderAs<As extends BankOrder['as']> = Extract<BankOrder, { as: As }>;

/** `Done`: its transaction is stored, and what comes of it will be news. `Later`: ask again. */
export type OrderResult = 'Done' | 'Later' | { code: string; detail: string };

export class BankOrdersDto extends createZodDto(
  z.object({ orders: z.array(order).max(MOST_ORDERS), onBehalfOf }),
) {}
export class PositionsDto extends createZodDto(
  z.object({ positions: z.array(z.string().regex(/^\d{1,18}$/)).max(MOST_NEWS) }),
) {}
export class PayoutClaimDto extends createZodDto(z.object({ fileId: id, onBehalfOf })) {}
export class CurrencyDto extends createZodDto(z.object({ currency: field.currency })) {}

const allowance = z.object({
  id,
  callerId: text,
  currency: field.currency,
  amountMinor: z.string().regex(/^\d{1,30}$/),
  isDryRun: z.boolean(),
});
export type Allowance = z.output<typeof allowance>;
export class AllowanceDto extends createZodDto(allowance) {}

export interface FiledPayout {
  id: string;
  amountMinor: string;
  customerNumber: string;
  /** With none, it is paid in the customer's name. */
  name: string | null;
  iban: string;
  bic: string | null;
}

/** What the transaction module does for the bank module. Every call can be repeated. */
export abstract class BankingContract {
  /** The transactions that are new or have changed, as they are now. */
  abstract news(): Promise<BankNews>;
  abstract forget(positions: string[]): Promise<void>;
  /** Order for order. */
  abstract carryOut(orders: BankOrder[], person: Person): Promise<OrderResult[]>;
  abstract secondApproval(): Promise<{ isOn: boolean }>;
  /** Counts an amount against an officer's limit for a second approval, if it fits. */
  abstract allow(allowance: Allowance): Promise<{ fits: boolean }>;
  /** Claims the withdrawals that SEPA can pay. A repeat claims no more, and gives the same. */
  abstract claimPayouts(fileId: string, person: Person): Promise<FiledPayout[]>;
  /** The ids of those that had not ended when this was first called. Failing one needs two officers from then on. */
  abstract handOver(fileId: string): Promise<string[]>;
  /** What banks have taken out of `Suspense`, and staff have not yet assigned. */
  abstract suspenseDebits(currency: string): Promise<{ totalMinor: string }>;
}

export class BankingClient extends ServiceClient implements BankingContract {
  news(): Promise<BankNews> {
    return this.call('transactions/banking/news', {});
  }

  async forget(positions: string[]): Promise<void> {
    await this.call('transactions/banking/forget', { positions });
  }

  carryOut(orders: BankOrder[], person: Person): Promise<OrderResult[]> {
    return this.call('transactions/banking/orders', { orders, onBehalfOf: person });
  }

  secondApproval(): Promise<{ isOn: boolean }> {
    return this.call('transactions/banking/second-approval', {});
  }

  allow(terms: Allowance): Promise<{ fits: boolean }> {
    return this.call('transactions/banking/allowances', terms);
  }

  claimPayouts(fileId: string, person: Person): Promise<FiledPayout[]> {
    return this.call('transactions/banking/claims', { fileId, onBehalfOf: person });
  }

  handOver(fileId: string): Promise<string[]> {
    return this.call('transactions/banking/hand-overs', { id: fileId });
  }

  suspenseDebits(currency: string): Promise<{ totalMinor: string }> {
    return this.call('transactions/banking/suspense-debits', { currency });
  }
}
