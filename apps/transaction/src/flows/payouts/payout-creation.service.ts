import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { CreationService } from '../../engine/creation/creation.service';
import { exceedsMaxFee, intentOf, sideOf } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import { FeeService } from '../../engine/fees/fee.service';
import type { Created } from '../../engine/views/transaction.answer';
import { FeeChanged } from '../../engine/transaction.errors';
import type { TransactionSettings } from '../../engine/transaction.settings';
import { mistypedIbanOf } from '../../engine/destination.rules';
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
    const { account, maxFeeMinor } = input;
    const destination = account?.iban ?? input.destination ?? '';
    const feeMinor = await this.fees.price('Withdrawal', input);
    const intent = intentOf(requester, PAYOUT, input, {
      ...sideOf('Debit', id, customerNumber),
      destination,
      payeeName: account?.name ?? null,
      payeeBic: account?.bic ?? null,
      feeMinor,
      maxFeeMinor,
    });
    if (!this.areOn()) return this.creation.replayOr(intent, new WithdrawalsOff());
    const mistyped = mistypedIbanOf(destination);
    if (mistyped) return this.creation.replayOr(intent, mistyped);
    if (exceedsMaxFee(intent)) return this.creation.replayOr(intent, new FeeChanged());
    return this.creation.start(requester, intent);
  }
}
