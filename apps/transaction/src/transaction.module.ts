import { Module } from '@nestjs/common';
import { ContractsModule } from '@app/contracts';
import { auditController, type ServiceDefinition } from '@app/platform';
import { AdminTransactionController } from './admin-transaction.controller';
import { CreationService } from './creation/creation.service';
import { IntentRepository } from './creation/intent.repository';
import { CustomerFinder } from './customer.finder';
import { RecoveryWorker } from './driving/recovery.worker';
import { TransactionDriver } from './driving/transaction.driver';
import { HistoryService } from './history/history.service';
import { InternalTransactionController } from './internal-transaction.controller';
import { transactions } from './migrations/0001-transactions.migration';
import { ReviewController } from './review/review.controller';
import { ReviewService } from './review/review.service';
import { TransactionController } from './transaction.controller';

@Module({
  controllers: [
    TransactionController,
    AdminTransactionController,
    ReviewController,
    InternalTransactionController,
    auditController('transactions'),
  ],
  providers: [
    CustomerFinder,
    IntentRepository,
    CreationService,
    TransactionDriver,
    RecoveryWorker,
    HistoryService,
    ReviewService,
  ],
})
class TransactionModule {}

export const transactionApp: ServiceDefinition = {
  name: 'transaction',
  migrations: { '0001-transactions': transactions },
  module: (host) => ({
    module: TransactionModule,
    imports: [ContractsModule.for('transaction', host)],
    providers: host.storageOf('transaction'),
  }),
};
