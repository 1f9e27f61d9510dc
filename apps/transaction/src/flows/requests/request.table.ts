import type { REQUEST_STATUSES } from '@app/contracts';

export interface PaymentRequestRow {
  id: string;
  status: (typeof REQUEST_STATUSES)[number];
  requesterId: string;
  requesterCustomerNumber: string;
  /** `null` lets anyone pay who has the id. */
  askedCustomerNumber: string | null;
  /** Who was asked, or else who has paid. */
  payerCustomerNumber: string | null;
  amountMinor: bigint;
  currency: string;
  description: string | null;
  idempotencyKey: string | null;
  transactionId: string | null;
  expiresAt: Date | null;
  createdAt: Date;
}

declare module '../../engine/transaction.tables' {
  interface TransactionTables {
    'transaction.paymentRequests': PaymentRequestRow;
  }
}
