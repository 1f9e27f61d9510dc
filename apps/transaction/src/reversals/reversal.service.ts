import { Injectable } from '@nestjs/common';
import { parseAmount } from '@app/money';
import { invalidField } from '@app/platform';
import { CreationService } from '../creation/creation.service';
import { intentOf } from '../creation/intent.rules';
import { KEY_HEADER, type Requester } from '../creation/requester.decorator';
import { CustomerFinder, refuseOwn } from '../customer.finder';
import { HistoryService } from '../history/history.service';
import { lockRelatives } from '../remainders/remainder.repository';
import type { Created } from '../transaction.answer';
import { NotReversible } from '../transaction.errors';
import { KINDS } from '../transaction.kinds';
import type { ReversalDto } from './reversal.dto';
import { shareOf } from './reversal.rules';

@Injectable()
export class ReversalService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly history: HistoryService,
  ) {}

  async reverse(requester: Requester, originalId: string, input: ReversalDto): Promise<Created> {
    const { amount, reason, force: isForced = false } = input;
    const original = await this.history.get(originalId);
    const own = await this.customers.byCaller(requester.caller);
    refuseOwn(own, original);
    const askedMinor = amount === undefined ? null : partOf(amount, original.currency, requester);
    const money = { ...original, description: `Reversal of ${originalId}` };
    const intent = intentOf(requester, 'Reversal', money, { originalId, askedMinor, isForced, reason });
    if (original.status !== 'Completed' || KINDS[original.type].isFinal)
      return this.creation.replayOr(intent, new NotReversible());

    return this.creation.startMovement(requester, intent, async (db) => {
      const share = shareOf(await lockRelatives(db, original), askedMinor);
      refuseOwn(own, share);
      return share;
    });
  }
}

function partOf(amount: string | number, currency: string, { idempotencyKey }: Requester): bigint {
  const parsed = parseAmount(amount, currency);
  if (parsed.problem !== undefined) throw invalidField('amount', parsed.problem);
  if (idempotencyKey === null)
    throw invalidField(KEY_HEADER, 'is required with an amount, or a retry would reverse it again');
  return parsed.amountMinor;
}
