import type { ModuleMetadata } from '@nestjs/common';
import { CreationService } from './creation/creation.service';
import { IntentRepository } from './creation/intent.repository';
import { PaymentGuards } from './creation/payment.guards';
import { SecondApproval } from './creation/second-approval.service';
import { TransferSender } from './creation/transfer.sender';
import { CustomerFinder } from './customer.finder';
import { CancellationController } from './decisions/cancellation.controller';
import { DecisionService } from './decisions/decision.service';
import { ExpiryService } from './decisions/expiry.service';
import { ReviewController } from './decisions/review.controller';
import { FailureReporter } from './driving/failure.reporter';
import { OutcomeRepository } from './driving/outcome.repository';
import { PaymentJudge } from './driving/payment.judge';
import { RecoveryWorker } from './driving/recovery.worker';
import { TransactionDriver } from './driving/transaction.driver';
import { FeeController } from './fees/fee.controller';
import { FeeService } from './fees/fee.service';
import { LimitController } from './limits/limit.controller';
import { LimitService } from './limits/limit.service';
import {
  PaymentReportController,
  ReportQueueController,
  ReportResolutionController,
} from './reports/report.controller';
import { ReportQueue } from './reports/report.queue';
import { ReportService } from './reports/report.service';
import { StandingFinder } from './standing.finder';
import { TransactionFinder } from './transaction.finder';
import { CustomerView } from './views/customer.view';
/** The routes and services of one folder. */
export type Parts = Required<Pick<ModuleMetadata, 'controllers' | 'providers'>>;

export const engine: Parts = {
  controllers: [
    ReviewController,
    CancellationController,
    FeeController,
    LimitController,
    PaymentReportController,
    ReportQueueController,
    ReportResolutionController,
  ],
  providers: [
    CustomerFinder,
    StandingFinder,
    TransactionFinder,
    CustomerView,
    FeeService,
    LimitService,
    PaymentJudge,
    IntentRepository,
    SecondApproval,
    PaymentGuards,
    CreationService,
    TransferSender,
    OutcomeRepository,
    FailureReporter,
    TransactionDriver,
    RecoveryWorker,
    DecisionService,
    ExpiryService,
    ReportService,
    ReportQueue,
  ],
};
