import type { FastifyReply } from 'fastify';
import { FAILURES } from './transaction.errors';
import type { TransactionRow } from './transaction.tables';

export interface Created {
  transaction: TransactionRow;
  isReplay: boolean;
}

/** A failed transaction is an error, and one that has not ended is 202. */
export function answerOutcome(reply: FastifyReply, transaction: TransactionRow): TransactionRow {
  const { id: transactionId, failureCode, status } = transaction;
  if (failureCode) throw new FAILURES[failureCode]({ members: { transactionId } });
  if (status !== 'Completed') reply.status(202);
  return transaction;
}

/** `collection` is where the caller can read the transaction, below `/api/v1`. */
export function answerCreated(
  reply: FastifyReply,
  collection: string,
  { transaction, isReplay }: Created,
): TransactionRow {
  reply.header('location', `/api/v1/${collection}/${transaction.id}`);
  if (isReplay) reply.header('idempotent-replayed', 'true');
  return answerOutcome(reply, transaction);
}
