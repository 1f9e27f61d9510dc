import type { FastifyReply } from 'fastify';
import { type StaffTransactionDto, toStaffTransaction } from './transaction.dto';
import { FAILURES } from './transaction.errors';
import type { TransactionRecord } from './transaction.tables';

export interface Created {
  transaction: TransactionRecord;
  isReplay: boolean;
}

/** A failed transaction is an error, and one that has not ended is 202. */
export function answerOutcome(reply: FastifyReply, transaction: TransactionRecord): TransactionRecord {
  const { id: transactionId, failureCode, status } = transaction;
  if (failureCode) throw new FAILURES[failureCode]({ members: { transactionId } });
  if (status !== 'Completed') reply.status(202);
  return transaction;
}

/** For a rejection or a cancellation, whose success is that the transaction has failed. */
export function answerStopped(reply: FastifyReply, transaction: TransactionRecord): TransactionRecord {
  if (transaction.status === 'Pending') reply.status(202);
  return transaction;
}

/** `collection` is where the caller can read the transaction, below `/api/v1`. */
export function answerCreated(
  reply: FastifyReply,
  collection: string,
  { transaction, isReplay }: Created,
): TransactionRecord {
  reply.header('location', `/api/v1/${collection}/${transaction.id}`);
  if (isReplay) reply.header('idempotent-replayed', 'true');
  return answerOutcome(reply, transaction);
}

export function answerStaff(reply: FastifyReply, created: Created): StaffTransactionDto {
  return toStaffTransaction(answerCreated(reply, 'admin/transactions', created));
}
