import { Injectable } from '@nestjs/common';
import { CreationService } from '../../engine/creation/creation.service';
import { intentOf, sideOf } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import type { Created } from '../../engine/views/transaction.answer';
import { ReceiverNotFound, unknownPayer } from '../../engine/transaction.errors';
import type { AdjustmentDto } from './adjustment.dto';
import { ADJUSTMENT } from './adjustment.kind';

@Injectable()
export class AdjustmentService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
  ) {}

  async adjust(requester: Requester, input: AdjustmentDto): Promise<Created> {
    const { customerNumber, reference, reason, force: isForced = false } = input;
    const id = await this.customers.idOfOther(requester.caller, customerNumber);
    const intent = intentOf(requester, ADJUSTMENT, input, {
      ...sideOf(input.direction, id, customerNumber),
      account: 'Adjustments',
      reference,
      freesReference: true,
      reason,
      isForced,
    });
    if (id) return this.creation.start(requester, intent);
    return this.creation.replayOr(
      intent,
      input.direction === 'Credit' ? new ReceiverNotFound() : unknownPayer(),
    );
  }
}
