export {
  labelsOfTransactions,
  type RecordedLabels,
  type RecordedTerms,
  transactionsFrom,
} from './reading/history/transaction.reader';
export { overdrawnRemainders } from './engine/remainders/remainder.check';
export { misstatedRequests } from './flows/requests/request.repository';
export { misstatedTotals } from './reading/summary/total.check';
export { transactionApp } from './transaction.module';
export type { TransactionTables } from './engine/transaction.tables';
