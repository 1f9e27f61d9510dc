import { Module } from '@nestjs/common';
import { ContractsModule, TransactionContract } from '@app/contracts';
import {
  auditController,
  internalAuditController,
  outboxMigration,
  OutboxModule,
  RateLimitStorage,
  type ServiceDefinition,
} from '@app/platform';
import { CreationService } from './creation/creation.service';
import { IntentRepository } from './creation/intent.repository';
import { PaymentGuards } from './creation/payment.guards';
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
import { FeeController } from './fees/fee.controller';
import { FeeService } from './fees/fee.service';
import { AdapterHistoryController } from './history/adapter-history.controller';
import { CustomerView } from './history/customer.view';
import { HistoryController } from './history/history.controller';
import { HistoryService } from './history/history.service';
import { SearchController } from './history/search.controller';
import { SearchService } from './history/search.service';
import { transactions } from './migrations/0001-transactions.migration';
import { corrections } from './migrations/0002-corrections.migration';
import { finishCorrections } from './migrations/0003-finish-corrections.migration';
import { payouts } from './migrations/0004-payouts.migration';
import { requestExpiry } from './migrations/0005-request-expiry.migration';
import { dailyTotals } from './migrations/0007-daily-totals.migration';
import { secondApprovals } from './migrations/0008-second-approvals.migration';
import { finishReceived, received } from './migrations/0009-received.migration';
import { waitingTotals } from './migrations/0011-waiting-totals.migration';
import { days } from './migrations/0013-days.migration';
import { safeDefaults } from './migrations/0014-safe-defaults.migration';
import { ForfeitService } from './owners/forfeit.service';
import { OwnerController } from './owners/owner.controller';
import { OwnerService } from './owners/owner.service';
import { QuoteController } from './quotes/quote.controller';
import { QuoteService } from './quotes/quote.service';
import { StandingFinder } from './standing.finder';
import { SummaryController } from './summary/summary.controller';
import { SummaryService } from './summary/summary.service';
import { TotalWorker } from './summary/total.worker';
import { FLOWS } from './transaction.flows';
import { type TransactionSettings, transactionSettings } from './transaction.settings';

@Module({
  controllers: [
    ...FLOWS.flatMap((flow) => flow.controllers),
    HistoryController,
    SearchController,
    AdapterHistoryController,
    ReviewController,
    CancellationController,
    QuoteController,
    FeeController,
    SummaryController,
    OwnerController,
    auditController('transactions'),
    internalAuditController('transaction'),
  ],
  providers: [
    ...FLOWS.flatMap((flow) => flow.providers),
    CustomerFinder,
    StandingFinder,
    IntentRepository,
    SecondApproval,
    PaymentGuards,
    CreationService,
    OutcomeRepository,
    Discounts,
    TransactionDriver,
    RecoveryWorker,
    HistoryService,
    SearchService,
    SummaryService,
    TotalWorker,
    DecisionService,
    ExpiryService,
    CustomerView,
    FeeService,
    QuoteService,
    ForfeitService,
    { provide: TransactionContract, useClass: OwnerService },
  ],
  exports: [TransactionContract],
})
class TransactionModule {}

export const transactionApp: ServiceDefinition = {
  name: 'transaction',
  settings: transactionSettings,
  warnInProduction: (settings) => {
    const { SecondApprovalAbove, CustomerWithdrawals } = (settings as object as TransactionSettings)
      .Transaction;
    return [
      SecondApprovalAbove === 'off' &&
        'Transaction__SecondApprovalAbove is off, so one officer alone can move any amount',
      !CustomerWithdrawals && 'Customers cannot withdraw until Transaction__CustomerWithdrawals is true',
    ].filter((warning) => warning !== false);
  },
  migrations: {
    '0001-transactions': transactions,
    '0002-corrections': corrections,
    '0003-finish-corrections': finishCorrections,
    '0004-payouts': payouts,
    '0005-request-expiry': requestExpiry,
    '0006-outbox': outboxMigration('transaction'),
    '0007-daily-totals': dailyTotals,
    '0008-second-approvals': secondApprovals,
    '0009-received': received,
    '0010-finish-received': finishReceived,
    '0011-waiting-totals': waitingTotals,
    '0012-one-version': 'drop function transaction.refuse_release cascade',
    '0013-days': days,
    '0014-safe-defaults': safeDefaults,
  },
  module: (host) => ({
    module: TransactionModule,
    global: true,
    imports: [ContractsModule.for('transaction', host), OutboxModule.for('transaction', host)],
    providers: [
      ...host.storageOf('transaction'),
      { provide: RateLimitStorage, useValue: new RateLimitStorage(host.security) },
    ],
  }),
};
