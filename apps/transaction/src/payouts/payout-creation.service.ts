import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { CreationService } from '../creation/creation.service';
import { exceedsMaxFee, intentOf, sideOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import { FeeService } from '../fees/fee.service';
import type { Created } from '../transaction.answer';
import { FeeChanged } from '../transaction.errors';
import type { TransactionSettings } from '../transaction.settings';
import { mistypedIbanOf } from './destination.rules';
import type { PayoutDto } from './payout.dto';
import { WithdrawalsOff } from './payout.errors';
import { PAYOUT } from './payout.kind';

/** The first phase of a customer's withdrawal, which ends with its money set aside. */
@Injectable()
export class PayoutCreationService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly fees: FeeService,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  areOn(): boolean {
    return this.config.get('Transaction', { infer: true }).CustomerWithdrawals;
  }

  async withdraw(requester: Requester, input: PayoutDto): Promise<Created> {
    const { id, customerNumber } = await this.customers.callerOrRefuse(requester.caller);
    const { destination, maxFeeMinor } = input;
    const feeMinor = await this.fees.price('Withdrawal', input);
    const intent = intentOf(requester, PAYOUT, input, {
      ...sideOf('Debit', id, customerNumber),
      destination,
      feeMinor,
      maxFeeMinor,
    });
    if (!this.areOn()) return this.creation.replayOr(intent, new WithdrawalsOff());
    const mistyped = await mistypedIbanOf(destination);
    if (mistyped) return this.creation.replayOr(intent, mistyped);
    if (exceedsMaxFee(intent)) return this.creation.replayOr(intent, new FeeChanged());
    return this.creation.startMovement(requester, intent);
  }
}
