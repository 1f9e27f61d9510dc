import type { Type } from '@nestjs/common';
import { AdjustmentController } from './adjustments/adjustment.controller';
import { AdjustmentService } from './adjustments/adjustment.service';
import { AssignmentController } from './assignments/assignment.controller';
import { AssignmentService } from './assignments/assignment.service';
import { AdapterDepositController, DepositController } from './deposits/deposit.controller';
import { DepositService } from './deposits/deposit.service';
import { PayoutCreationController } from './payouts/payout-creation.controller';
import { PayoutCreationService } from './payouts/payout-creation.service';
import { AdapterPayoutController, PayoutController } from './payouts/payout.controller';
import { PayoutService } from './payouts/payout.service';
import { RequestCreationService } from './requests/request-creation.service';
import { RequestExpiryWorker } from './requests/request-expiry.worker';
import { PaymentRequestController } from './requests/request.controller';
import { RequestService } from './requests/request.service';
import { AdapterReversalController, ReversalController } from './reversals/reversal.controller';
import { ReversalService } from './reversals/reversal.service';
import { TransferController } from './transfers/transfer.controller';
import { TransferService } from './transfers/transfer.service';
import { AdapterWithdrawalController, WithdrawalController } from './withdrawals/withdrawal.controller';
import { WithdrawalService } from './withdrawals/withdrawal.service';

/**
 * One row for each flow's folder. The kinds have their own table in `transaction.kinds.ts`: these services import
 * the code that looks a kind up, so that code cannot import this file.
 */
export const FLOWS: { controllers: Type[]; providers: Type[] }[] = [
  { controllers: [TransferController], providers: [TransferService] },
  { controllers: [DepositController, AdapterDepositController], providers: [DepositService] },
  { controllers: [WithdrawalController, AdapterWithdrawalController], providers: [WithdrawalService] },
  {
    controllers: [PayoutCreationController, PayoutController, AdapterPayoutController],
    providers: [PayoutCreationService, PayoutService],
  },
  { controllers: [ReversalController, AdapterReversalController], providers: [ReversalService] },
  { controllers: [AdjustmentController], providers: [AdjustmentService] },
  { controllers: [AssignmentController], providers: [AssignmentService] },
  {
    controllers: [PaymentRequestController],
    providers: [RequestCreationService, RequestService, RequestExpiryWorker],
  },
];
