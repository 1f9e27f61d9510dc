import { exchanges } from './flows/exchanges/exchange.migration';
import { exchangeParts } from './flows/exchanges/exchange.parts';
import { limits } from './migrations/0018-limits.migration';
import { BankingContract, defineModule, TransactionContract } from '@app/contracts';
import { outboxMigration } from '@app/platform';
import { BankingController } from './banking/banking.controller';
import { BankingService } from './banking/banking.service';
import { FilingService } from './banking/filing.service';
import { OrderService } from './banking/order.service';
import { TopUpService } from './banking/top-up.service';
import { engine, type Parts } from './engine/engine.parts';
import { type TransactionSettings, transactionSettings } from './engine/transaction.settings';
import { AdjustmentController } from './flows/adjustments/adjustment.controller';
import { AdjustmentService } from './flows/adjustments/adjustment.service';
import { AssignmentController } from './flows/assignments/assignment.controller';
import { AssignmentService } from './flows/assignments/assignment.service';
import { AdapterDepositController, DepositController } from './flows/deposits/deposit.controller';
import { DepositService } from './flows/deposits/deposit.service';
import { ForfeitService } from './flows/forfeits/forfeit.service';
import { PayoutConflictController } from './flows/payouts/conflict.controller';
import { PayoutCreationController } from './flows/payouts/payout-creation.controller';
import { PayoutCreationService } from './flows/payouts/payout-creation.service';
import { AdapterPayoutController, PayoutController } from './flows/payouts/payout.controller';
import { PayoutService } from './flows/payouts/payout.service';
import { QuoteController } from './flows/quotes/quote.controller';
import { QuoteService } from './flows/quotes/quote.service';
import { RequestCreationService } from './flows/requests/request-creation.service';
import { RequestExpiryWorker } from './flows/requests/request-expiry.worker';
import { PaymentRequestController } from './flows/requests/request.controller';
import { RequestService } from './flows/requests/request.service';
import { AdapterReversalController, ReversalController } from './flows/reversals/reversal.controller';
import { ReversalService } from './flows/reversals/reversal.service';
import { TransferController } from './flows/transfers/transfer.controller';
import { AdapterWithdrawalController, WithdrawalController } from './flows/withdrawals/withdrawal.controller';
import { WithdrawalService } from './flows/withdrawals/withdrawal.service';
import { InternalTransactionController } from './internal-transaction.controller';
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
import { kinds } from './migrations/0015-kinds.migration';
import { lookUps } from './migrations/0016-look-ups.migration';
import { bank } from './migrations/0017-bank.migration';
import { reports } from './migrations/0019-reports.migration';
import { traces } from './migrations/0021-traces.migration';
import { unmoved } from './migrations/0022-unmoved.migration';
import { AdapterHistoryController } from './reading/history/adapter-history.controller';
import { HistoryController } from './reading/history/history.controller';
import { HistoryService } from './reading/history/history.service';
import { SearchController } from './reading/history/search.controller';
import { SearchService } from './reading/history/search.service';
import { SummaryController } from './reading/summary/summary.controller';
import { SummaryService } from './reading/summary/summary.service';
import { TotalWorker } from './reading/summary/total.worker';
import { TransactionContractService } from './transaction-contract.service';

const FLOWS: Parts[] = [
  { controllers: [TransferController], providers: [] },
  { controllers: [DepositController, AdapterDepositController], providers: [DepositService] },
  { controllers: [WithdrawalController, AdapterWithdrawalController], providers: [WithdrawalService] },
  {
    controllers: [
      PayoutCreationController,
      PayoutController,
      PayoutConflictController,
      AdapterPayoutController,
    ],
    providers: [PayoutCreationService, PayoutService],
  },
  { controllers: [ReversalController, AdapterReversalController], providers: [ReversalService] },
  { controllers: [AdjustmentController], providers: [AdjustmentService] },
  { controllers: [], providers: [ForfeitService] },
  { controllers: [AssignmentController], providers: [AssignmentService] },
  {
    controllers: [PaymentRequestController],
    providers: [RequestCreationService, RequestService, RequestExpiryWorker],
  },
  { controllers: [QuoteController], providers: [QuoteService] },
  exchangeParts,
];

const reading: Parts = {
  controllers: [HistoryController, SearchController, AdapterHistoryController, SummaryController],
  providers: [HistoryService, SearchService, SummaryService, TotalWorker],
};

const banking: Parts = {
  controllers: [BankingController],
  providers: [
    { provide: BankingContract, useClass: BankingService },
    OrderService,
    TopUpService,
    FilingService,
  ],
};

const parts = [...FLOWS, reading, banking, engine];

export const transactionApp = defineModule({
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
    '0015-kinds': kinds,
    '0016-look-ups': lookUps,
    '0017-bank': bank,
    '0018-limits': limits,
    '0019-reports': reports,
    '0020-exchanges': exchanges,
    '0021-traces': traces,
    '0022-unmoved': unmoved,
  },
  auditArea: 'transactions',
  hasEvents: true,
  controllers: [...parts.flatMap(({ controllers }) => controllers), InternalTransactionController],
  providers: [
    ...parts.flatMap(({ providers }) => providers),
    { provide: TransactionContract, useClass: TransactionContractService },
  ],
  exports: [TransactionContract, BankingContract],
});
