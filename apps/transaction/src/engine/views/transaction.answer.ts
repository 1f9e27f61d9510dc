import type { FastifyReply } from 'fastify';
import {
  type CommonView,
  type StaffTransactionDto,
  toStaffTransaction,
  toTransaction,
} from './transaction.dto';
import { FAILURES } from '../transaction.errors';
import type { TransactionRecord } from '../transaction.tables';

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

/** For a decision or a report, whose success may be that the transaction has failed. 202 until it is carried out. */
export function answerCarriedOut(reply: FastifyReply, transaction: TransactionRecord): TransactionRecord {
  if (transaction.status === 'Pending') reply.status(202);
  return transaction;
}

/** `path` is below `/api/v1`. */
export function locate(reply: FastifyReply, path: string, isReplay: boolean): void {
  reply.header('location', `/api/v1/${path}`);
  if (isReplay) reply.header('idempotent-replayed', 'true');
}

/** `collection` is where the caller can read the transaction, below `/api/v1`. */
export function answerCreated(
  reply: FastifyReply,
  collection: string,
  { transaction, isReplay }: Created,
): TransactionRecord {
  locate(reply, `${collection}/${transaction.id}`, isReplay);
  return answerOutcome(reply, transaction);
}

export function answerStaff(reply: FastifyReply, created: Created): StaffTransactionDto {
  return toStaffTransaction(answerCreated(reply, 'admin/transactions', created));
}

export function answerAdapter(reply: FastifyReply, created: Created): CommonView {
  return toTransaction(answerCreated(reply, 'internal/transactions', created));
}
