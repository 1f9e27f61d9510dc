import { Injectable } from '@nestjs/common';
import { CreationService } from '../creation/creation.service';
import { intentOf, sideOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import type { Created } from '../transaction.answer';
import { ReceiverNotFound, unknownPayer } from '../transaction.errors';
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
    if (id) return this.creation.startMovement(requester, intent);
    return this.creation.replayOr(
      intent,
      input.direction === 'Credit' ? new ReceiverNotFound() : unknownPayer(),
    );
  }
}
