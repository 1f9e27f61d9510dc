export { type RecordedTerms, transactionsFrom } from './history/transaction.reader';
export { transactionApp } from './transaction.module';
export type { TransactionTables } from './transaction.tables';
