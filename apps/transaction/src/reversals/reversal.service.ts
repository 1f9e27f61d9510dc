import { Injectable } from '@nestjs/common';
import { invalidField, NotFound } from '@app/platform';
import { minorOf } from '../creation/creation.dto';
import { CreationService } from '../creation/creation.service';
import { intentOf } from '../creation/intent.rules';
import { KEY_HEADER, type Requester } from '../creation/requester.decorator';
import { CustomerFinder, refuseOwn } from '../customer.finder';
import { HistoryService } from '../history/history.service';
import { lockRelatives } from '../remainders/remainder.repository';
import type { Created } from '../transaction.answer';
import { NotReversible } from '../transaction.errors';
import { kindOf } from '../transaction.kinds';
import type { BankReversalDto, ReversalDto } from './reversal.dto';
import { bankShareOf, shareOf, unrefundedFeeOf } from './reversal.rules';

@Injectable()
export class ReversalService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly history: HistoryService,
  ) {}

  async reverse(requester: Requester, originalId: string, input: ReversalDto): Promise<Created> {
    const { amount, reason, force: isForced = false, refundFee: refundsFee = false } = input;
    const original = await this.history.get(originalId);
    const own = await this.customers.byCaller(requester.caller);
    refuseOwn(own, original);
    const askedMinor = minorOf('amount', amount, original.currency);
    if (askedMinor !== null && requester.idempotencyKey === null)
      throw invalidField(KEY_HEADER, 'is required with an amount, or a retry would reverse it again');
    const money = { ...original, description: `Reversal of ${originalId}` };
    const intent = intentOf(requester, 'Reversal', money, {
      originalId,
      askedMinor,
      isForced,
      refundsFee,
      reason,
    });
    if (original.status !== 'Completed' || kindOf(original).isFinal)
      return this.creation.replayOr(intent, new NotReversible());

    return this.creation.startMovement(requester, intent, async (db) => {
      const locked = await lockRelatives(db, original);
      const share = shareOf(locked, askedMinor);
      refuseOwn(own, share);
      return { ...share, feeMinor: refundsFee ? unrefundedFeeOf(locked) : null };
    });
  }

  /** A chargeback or a returned payout. The bank has already moved the money, so it is never refused for want of it. */
  async reverseForBank(
    requester: Requester,
    originalId: string,
    { amount, reference, reason }: BankReversalDto,
  ): Promise<Created> {
    const original = await this.history.getPayment(originalId);
    const isCompleted = original.status === 'Completed';
    if (original.type !== 'Deposit' && !(original.type === 'Withdrawal' && isCompleted)) throw new NotFound();
    const askedMinor = minorOf('amount', amount, original.currency);
    const money = { ...original, description: `Reversal of ${originalId}` };
    const particulars = {
      originalId,
      askedMinor,
      reference,
      source: original.source,
      reason,
      isForced: true,
      onRefusal: 'Suspense',
    } as const;
    const intent = intentOf(requester, 'Reversal', money, particulars);
    if (!isCompleted) return this.creation.replayOr(intent, new NotReversible());

    return this.creation.startMovement(requester, intent, async (db) =>
      bankShareOf(await lockRelatives(db, original), askedMinor ?? original.amountMinor),
    );
  }
}
