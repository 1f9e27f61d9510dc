import { Injectable } from '@nestjs/common';
import { type BankOrder, obstacleOf, type OrderAs, type OrderResult } from '@app/contracts';
import { DomainError, holdLock, NotFound, Unavailable } from '@app/platform';
import type { Caller } from '@app/security';
import { CreationService } from '../engine/creation/creation.service';
import type { Completion } from '../engine/creation/intent.repository';
import { intentOf } from '../engine/creation/intent.rules';
import { CustomerFinder, refuseOwn } from '../engine/customer.finder';
import { NotCancellable } from '../engine/decisions/decision.errors';
import { DecisionService } from '../engine/decisions/decision.service';
import { lockCorrections } from '../engine/remainders/remainder.repository';
import { StandingFinder } from '../engine/standing.finder';
import { ReceiverNotFound } from '../engine/transaction.errors';
import { TransactionFinder } from '../engine/transaction.finder';
import type { Created } from '../engine/views/transaction.answer';
import { depositLockOf } from '../flows/deposits/line-deposit.finder';
import { PayoutService } from '../flows/payouts/payout.service';
import { AlreadyReversed, NotReversible } from '../flows/reversals/reversal.errors';
import { BANK_REVERSAL, REVERSAL } from '../flows/reversals/reversal.kind';
import { bankShareOf, shareOf } from '../flows/reversals/reversal.rules';
import { moneyOf } from '../flows/reversals/reversal.service';
import { BANK, depositIntent, lineIntent, OWN_FUNDS, refusalOf, requesterOf } from './line.intents';
import { TopUpService } from './top-up.service';

const isTopUp = (order: BankOrder): order is OrderAs<'Deposit'> =>
  order.as === 'Deposit' && order.reason === null;

/** Does what statements' lines ask for. Each order has a reference or a key, so a repeat moves nothing. */
@Injectable()
export class OrderService {
  constructor(
    private readonly topUps: TopUpService,
    private readonly creation: CreationService,
    private readonly customers: CustomerFinder,
    private readonly standings: StandingFinder,
    private readonly transactions: TransactionFinder,
    private readonly decisions: DecisionService,
    private readonly payouts: PayoutService,
  ) {}

  async carryOut(orders: BankOrder[], person: Caller): Promise<OrderResult[]> {
    const refused = await this.topUps.book(orders.filter(isTopUp), person);
    const results: OrderResult[] = [];
    // One at a time, which leaves the other connections to customers.
    for (const order of orders)
      results.push(isTopUp(order) ? (refused.get(order) ?? 'Done') : await this.attempt(order, person));
    return results;
  }

  private async attempt(order: BankOrder, person: Caller): Promise<OrderResult> {
    try {
      await this.start(order, person);
      return 'Done';
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      return error instanceof Unavailable ? 'Later' : refusalOf(error);
    }
  }

  private start(order: BankOrder, person: Caller): Promise<unknown> {
    switch (order.as) {
      case 'Deposit':
        return this.deposit(order, person);
      case 'Reversal':
        return this.reverse(order, person);
      case 'OwnFunds':
        return this.bookOwnFunds(order, person);
      case 'Settlement':
        return this.settle(order, person);
      case 'Undoing':
        return this.undo(order, person);
    }
  }

  private async deposit(order: OrderAs<'Deposit'>, person: Caller): Promise<Created> {
    const intent = depositIntent(order, person, await this.customers.idOfOther(person, order.customerNumber));
    if (intent.receiverId === null) throw new ReceiverNotFound();
    const complete: Completion = (db) => holdLock(db, depositLockOf(order.currency)).then(() => ({}));
    return this.creation.start(requesterOf(order, person), intent, { complete });
  }

  private bookOwnFunds(order: OrderAs<'OwnFunds'>, person: Caller): Promise<Created> {
    const [account, toAccount] = order.amountMinor.startsWith('-')
      ? (['OwnFunds', 'Settlement'] as const)
      : (['Settlement', 'OwnFunds'] as const);
    return this.creation.start(
      requesterOf(order, person),
      lineIntent(order, person, OWN_FUNDS, { account, toAccount }),
    );
  }

  /** A returned payout, or a chargeback. */
  private async reverse(order: OrderAs<'Reversal'>, person: Caller): Promise<Created> {
    const original = await this.decisions.getOthers(person, order.transactionId);
    const { id: originalId, status, type, currency, source } = original;
    if (
      status !== 'Completed' ||
      currency !== order.currency ||
      type !== (order.amountMinor.startsWith('-') ? 'Deposit' : 'Withdrawal')
    )
      throw new NotReversible({
        detail:
          'A debit reverses a completed deposit, and a credit a completed withdrawal, in its own currency.',
      });

    const intent = lineIntent(order, person, BANK_REVERSAL, {
      originalId,
      source,
      description: moneyOf(original).description,
    });
    intent.askedMinor = intent.amountMinor;
    const own = await this.customers.byCaller(person);
    const wallet =
      original.receiverId === null ? undefined : await this.standings.walletOf(original.receiverId, currency);
    // An officer's force always needs a second one, so it is used only where the money is not there to take.
    const needsForce =
      type === 'Deposit' &&
      (obstacleOf(wallet) !== null || BigInt(wallet?.availableMinor ?? 0) < intent.amountMinor);
    return this.creation.start(requesterOf(order, person), intent, {
      complete: async (db) => {
        const locked = await lockCorrections(db, original);
        if (order.reason === null && locked.corrections.length > 0) throw new AlreadyReversed();
        const share = bankShareOf(locked, intent.amountMinor);
        refuseOwn(own, share);
        return { ...share, isForced: order.reason === null || needsForce, onRefusal: 'Suspense' };
      },
    });
  }

  /** One that has a result needs no other: the line is matched to it, or parts from it once it has failed. */
  private async settle({ transactionId, reference }: OrderAs<'Settlement'>, person: Caller): Promise<void> {
    if ((await this.transactions.get(transactionId)).payoutResult === null)
      await this.payouts.settle(person, transactionId, reference);
  }

  private async undo(
    { transactionId, reason, isApproved }: OrderAs<'Undoing'>,
    person: Caller,
  ): Promise<unknown> {
    const original = await this.transactions.get(transactionId);
    if (original.bankLineId === null) throw new NotFound();
    if (original.status === 'Failed') return undefined;
    if (original.status === 'Pending') throw new Unavailable();
    if (original.status === 'InReview')
      return this.decisions.cancelAny(person, transactionId, reason).catch((error: unknown) => {
        // It has just been approved, and is to be reversed once it has ended.
        throw error instanceof NotCancellable ? new Unavailable() : error;
      });
    if (original.type === 'Reversal' && (original.divertedMinor ?? original.depositId) !== null)
      throw new NotReversible({ detail: 'Some of its money is in Suspense, or was.' });

    // No key is needed: all that is left is reversed, so a repeat finds nothing.
    const requester = { caller: isApproved ? BANK : person, idempotencyKey: null };
    const intent = intentOf(requester, REVERSAL, moneyOf(original), {
      originalId: transactionId,
      isForced: isApproved,
      reason,
    });
    return this.creation
      .start(requester, intent, {
        complete: async (db) => shareOf(await lockCorrections(db, original), null, null),
      })
      .catch((error: unknown) => {
        if (!(error instanceof AlreadyReversed)) throw error;
      });
  }
}
