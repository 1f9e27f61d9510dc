import { Injectable } from '@nestjs/common';
import { parseAmountOrZero } from '@app/money';
import { ChangedMeanwhile, invalidField, NotFound } from '@app/platform';
import { minorOf } from '../../engine/creation/creation.dto';
import { AlreadyStored, CreationService } from '../../engine/creation/creation.service';
import { intentOf, type Money } from '../../engine/creation/intent.rules';
import { KEY_HEADER, type Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder, refuseOwn } from '../../engine/customer.finder';
import { lockCorrections } from '../../engine/remainders/remainder.repository';
import { reversedOf } from '../../engine/remainders/remainder.rules';
import { TransactionFinder } from '../../engine/transaction.finder';
import type { Intent } from '../../engine/transaction.intent';
import { kindOf } from '../../engine/transaction.kinds';
import type { Created } from '../../engine/views/transaction.answer';
import type { BankReversalDto, ReversalDto } from './reversal.dto';
import { NotReversible } from './reversal.errors';
import { BANK_REVERSAL, REVERSAL } from './reversal.kind';
import { bankShareOf, shareOf, unrefundedFeeOf } from './reversal.rules';

@Injectable()
export class ReversalService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly transactions: TransactionFinder,
  ) {}

  async reverse(requester: Requester, originalId: string, input: ReversalDto): Promise<Created> {
    const { amount, reason, force: isForced = false, refundFee: refundsFee = false } = input;
    const original = await this.transactions.get(originalId);
    const own = await this.customers.byCaller(requester.caller);
    refuseOwn(own, original);
    const seenMinor = minorOf('reversedAmount', input.reversedAmount, original.currency, parseAmountOrZero);
    const askedMinor = minorOf('amount', amount, original.currency);
    if (askedMinor !== null && requester.idempotencyKey === null)
      throw invalidField(
        KEY_HEADER,
        'required',
        'is required with an amount, or a retry would reverse it again',
      );
    const intent = intentOf(requester, REVERSAL, moneyOf(original), {
      originalId,
      askedMinor,
      isForced,
      refundsFee,
      reason,
    });
    if (original.status !== 'Completed' || kindOf(original).isFinal)
      return this.creation.replayOr(intent, new NotReversible());

    return this.creation.start(requester, intent, {
      complete: async (db) => {
        const locked = await lockCorrections(db, original);
        if (seenMinor !== null && seenMinor !== reversedOf(locked, locked.corrections))
          throw new ChangedMeanwhile();
        const share = shareOf(locked, askedMinor, refundsFee ? unrefundedFeeOf(locked) : null);
        refuseOwn(own, share);
        return share;
      },
    });
  }

  /** A chargeback or a returned payout. The bank has already moved the money, so it is never refused for want of it. */
  async reverseForBank(
    requester: Requester,
    originalId: string,
    { amount, reference, reason }: BankReversalDto,
  ): Promise<Created> {
    const original = await this.transactions.getPayment(originalId);
    const isCompleted = original.status === 'Completed';
    if (original.type !== 'Deposit' && !(original.type === 'Withdrawal' && isCompleted)) throw new NotFound();
    const askedMinor = minorOf('amount', amount, original.currency);
    const intent = intentOf(requester, BANK_REVERSAL, moneyOf(original), {
      originalId,
      askedMinor,
      reference,
      source: original.source,
      reason,
      isForced: true,
      onRefusal: 'Suspense',
    });
    if (!isCompleted) return this.creation.replayOr(intent, new NotReversible());

    return this.creation.start(requester, intent, {
      complete: async (db) => {
        const locked = await lockCorrections(db, original);
        const amountMinor = askedMinor ?? original.amountMinor;
        const byLine = locked.corrections.find(
          (each) =>
            each.bankReference?.toLowerCase() === reference.toLowerCase() && each.amountMinor === amountMinor,
        );
        if (byLine) throw new AlreadyStored(byLine);
        return bankShareOf(locked, amountMinor);
      },
    });
  }
}

/** All of the original's amount, until the lock shows how much is left. */
export function moneyOf({ id, amountMinor, currency }: Intent): Money {
  return { amountMinor, currency, description: `Reversal of ${id}` };
}
