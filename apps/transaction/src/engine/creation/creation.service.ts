import { Injectable } from '@nestjs/common';
import type { CustomerSummary } from '@app/contracts';
import { DomainError, Unavailable } from '@app/platform';
import { TransactionDriver } from '../driving/transaction.driver';
import { KeyReused } from '../transaction.errors';
import { TransactionFinder } from '../transaction.finder';
import type { Intent } from '../transaction.intent';
import type { TransactionRecord, TransactionRow } from '../transaction.tables';
import type { Created } from '../views/transaction.answer';
import { type Completion, IntentRepository } from './intent.repository';
import { repeats, sharesKey } from './intent.rules';
import type { Requester } from './requester.decorator';

/** Whether a request repeats the transaction that has its key or its reference. It may throw a refusal instead. */
export type RepeatCheck = (intent: Intent, earlier: TransactionRow) => boolean;

/** Thrown by a `Completion` that finds the same payment stored under another reference. The request is its replay. */
export class AlreadyStored extends Error {
  constructor(readonly earlier: TransactionRow) {
    super(`It is transaction ${earlier.id}`);
  }
}

/** What every flow ends with: store the intent and drive it, or answer with the transaction that it repeats. */
@Injectable()
export class CreationService {
  constructor(
    private readonly intents: IntentRepository,
    private readonly driver: TransactionDriver,
    private readonly transactions: TransactionFinder,
  ) {}

  /** Inserts first, and lets the unique index say whether this is a repeat. */
  async start(
    { caller }: Requester,
    intent: TransactionRecord,
    {
      complete,
      isRepeat,
      sender,
    }: { complete?: Completion; isRepeat?: RepeatCheck; sender?: CustomerSummary } = {},
  ): Promise<Created> {
    let stored: TransactionRecord | undefined;
    try {
      stored = await this.intents.store(intent, caller.serviceClient === undefined, complete);
    } catch (error) {
      if (error instanceof AlreadyStored) {
        // The request's own earlier transaction comes first.
        if (await this.intents.findRepeated(intent))
          return this.replayOr(intent, new Unavailable(), isRepeat);
        return {
          transaction: await this.driver.drive(await this.transactions.get(error.earlier.id)),
          isReplay: true,
        };
      }
      if (!(error instanceof DomainError) || error instanceof Unavailable) throw error;
      return this.replayOr(intent, error, isRepeat);
    }
    if (!stored) return this.replayOr(intent, new Unavailable(), isRepeat);
    return { transaction: await this.driver.drive(stored, sender), isReplay: false };
  }

  /** A repeat gets its first answer even where the request, taken anew, would be refused. */
  async replayOr(intent: Intent, refusal: Error, isRepeat: RepeatCheck = repeats): Promise<Created> {
    const earlier = await this.intents.findRepeated(intent);
    if (!earlier) throw refusal;
    if (!isRepeat(intent, earlier)) {
      throw new KeyReused(
        sharesKey(intent, earlier) ? {} : { detail: 'This reference was used for another request.' },
      );
    }
    return { transaction: await this.driver.drive(earlier), isReplay: earlier.id !== intent.id };
  }
}
