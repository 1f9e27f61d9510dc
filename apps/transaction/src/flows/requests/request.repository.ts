import { type Kysely, type SelectQueryBuilder, sql } from 'kysely';
import { orNotFound } from '@app/platform';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { PaymentRequestRow } from './request.table';

type Db = Kysely<TransactionTables>;

export interface RequestRecord extends PaymentRequestRow {
  shownStatus: PaymentRequestRow['status'];
  /** A transfer for it is `Pending` or `InReview`, or has completed. */
  hasPayment: boolean;
  refundedMinor: bigint;
}

export const HAS_PAYMENT = sql<boolean>`exists (
  select from transaction.transactions where payment_request_id = payment_requests.id and status <> 'Failed'
)`;

const REFUNDED = sql<bigint>`(
  select coalesce(sum(amount_minor), 0) from transaction.transactions
  where original_id = payment_requests.transaction_id and status = 'Completed'
)`;

/** A request does not expire under a payment that is under way. */
export const SHOWN_STATUS = sql<RequestRecord['shownStatus']>`
  case when status = 'Open' and expires_at < clock_timestamp() and not ${HAS_PAYMENT} then 'Expired' else status end`;

export function allRequests(
  db: Db,
): SelectQueryBuilder<TransactionTables, 'transaction.paymentRequests', RequestRecord> {
  return db
    .selectFrom('transaction.paymentRequests')
    .selectAll()
    .select([SHOWN_STATUS.as('shownStatus'), HAS_PAYMENT.as('hasPayment'), REFUNDED.as('refundedMinor')]);
}

/** Paying, declining and cancelling take turns. It is read after the lock, and so shows what the last one did. */
export async function lockRequest(db: Db, id: string): Promise<RequestRecord> {
  await db
    .selectFrom('transaction.paymentRequests')
    .select('id')
    .where('id', '=', id)
    .forNoKeyUpdate()
    .execute();
  return orNotFound(await allRequests(db).where('id', '=', id).executeTakeFirst());
}

/** For `verify`: a line for each request that is `Paid` without exactly its transfer, or not though it has one. */
export async function misstatedRequests(db: Db, limit: number): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select request.id from transaction.payment_requests as request
    left join transaction.transactions as paid on paid.payment_request_id = request.id and paid.status = 'Completed'
    where (request.status = 'Paid') <> (paid.id is not null)
      or (paid.id is not null and (paid.id, paid.receiver_id, paid.amount_minor, paid.currency)
        is distinct from (request.transaction_id, request.requester_id, request.amount_minor, request.currency))
    limit ${limit}`.execute(db);
  return rows.map(({ id }) => `Payment request ${id} does not match its payment.`);
}
