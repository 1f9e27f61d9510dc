export { type RecordedTerms, transactionsFrom } from './history/transaction.reader';
export { overdrawnRemainders } from './remainders/remainder.check';
export { misstatedRequests } from './requests/request.repository';
export { misstatedTotals } from './summary/total.check';
export { transactionApp } from './transaction.module';
export type { TransactionTables } from './transaction.tables';
