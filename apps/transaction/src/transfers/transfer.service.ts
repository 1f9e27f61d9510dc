import { Injectable } from '@nestjs/common';
import { CreationService } from '../creation/creation.service';
import type { Completion } from '../creation/intent.repository';
import { exceedsMaxFee, intentOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import { FeeService } from '../fees/fee.service';
import type { Created } from '../transaction.answer';
import { FeeChanged, ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import type { TransferDto } from './transfer.dto';
import { TRANSFER } from './transfer.kind';

type Terms = Omit<TransferDto, 'amount' | 'maxFee'>;

@Injectable()
export class TransferService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly fees: FeeService,
  ) {}

  /** With `payment`, it pays a request, and `payment.check` says under a lock whether it may. */
  async transfer(
    requester: Requester,
    terms: Terms,
    payment?: { requestId: string; check: Completion },
  ): Promise<Created> {
    const [sender, receiver, feeMinor] = await Promise.all([
      this.customers.callerOrRefuse(requester.caller),
      this.customers.known(terms.receiverCustomerNumber),
      this.fees.price('Transfer', terms),
    ]);
    const intent = intentOf(requester, TRANSFER, terms, {
      senderId: sender.id,
      senderCustomerNumber: sender.customerNumber,
      receiverId: receiver?.id ?? null,
      receiverCustomerNumber: terms.receiverCustomerNumber,
      feeMinor,
      maxFeeMinor: terms.maxFeeMinor,
      paymentRequestId: payment?.requestId ?? null,
    });
    if (!receiver) return this.creation.replayOr(intent, new ReceiverNotFound());
    if (receiver.id === sender.id) return this.creation.replayOr(intent, new SelfTransfer());
    if (exceedsMaxFee(intent)) return this.creation.replayOr(intent, new FeeChanged());
    return payment || requester.idempotencyKey === null
      ? this.creation.startMovement(requester, intent, { complete: payment?.check })
      : this.creation.startTransfer(intent, sender);
  }
}
