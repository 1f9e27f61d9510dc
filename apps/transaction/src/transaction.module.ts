import { Module } from '@nestjs/common';
import { ContractsModule } from '@app/contracts';
import { auditController, type ServiceDefinition } from '@app/platform';
import { AdjustmentService } from './adjustments/adjustment.service';
import { AdminTransactionController } from './admin-transaction.controller';
import { AssignmentService } from './assignments/assignment.service';
import { CreationService } from './creation/creation.service';
import { IntentRepository } from './creation/intent.repository';
import { SecondApproval } from './creation/second-approval.service';
import { CustomerFinder } from './customer.finder';
import { CancellationController } from './decisions/cancellation.controller';
import { DecisionService } from './decisions/decision.service';
import { ExpiryService } from './decisions/expiry.service';
import { ReviewController } from './decisions/review.controller';
import { Discounts } from './driving/discount.service';
import { OutcomeRepository } from './driving/outcome.repository';
import { RecoveryWorker } from './driving/recovery.worker';
import { TransactionDriver } from './driving/transaction.driver';
import { HistoryService } from './history/history.service';
import { SearchService } from './history/search.service';
import { InternalTransactionController } from './internal-transaction.controller';
import { transactions } from './migrations/0001-transactions.migration';
import { corrections } from './migrations/0002-corrections.migration';
import { finishCorrections } from './migrations/0003-finish-corrections.migration';
import { PaymentService } from './payments/payment.service';
import { ReversalService } from './reversals/reversal.service';
import { TransactionController } from './transaction.controller';
import { transactionSettings } from './transaction.settings';
import { TransferService } from './transfers/transfer.service';

@Module({
  controllers: [
    TransactionController,
    AdminTransactionController,
    ReviewController,
    CancellationController,
    InternalTransactionController,
    auditController('transactions'),
  ],
  providers: [
    CustomerFinder,
    IntentRepository,
    SecondApproval,
    CreationService,
    TransferService,
    PaymentService,
    ReversalService,
    AdjustmentService,
    AssignmentService,
    OutcomeRepository,
    Discounts,
    TransactionDriver,
    RecoveryWorker,
    HistoryService,
    SearchService,
    DecisionService,
    ExpiryService,
  ],
})
class TransactionModule {}

export const transactionApp: ServiceDefinition = {
  name: 'transaction',
  settings: transactionSettings,
  warnInProduction: ({ Transaction }) =>
    'SecondApprovalAbove' in Transaction
      ? []
      : ['Transaction__SecondApprovalAbove is not set, so one officer alone can move any amount'],
  migrations: {
    '0001-transactions': transactions,
    '0002-corrections': corrections,
    '0003-finish-corrections': finishCorrections,
  },
  module: (host) => ({
    module: TransactionModule,
    imports: [ContractsModule.for('transaction', host)],
    providers: host.storageOf('transaction'),
  }),
};
