import { Injectable } from '@nestjs/common';
import type { CustomerSummary } from '@app/contracts';
import { DomainError, Unavailable } from '@app/platform';
import { TransactionDriver } from '../driving/transaction.driver';
import type { Created } from '../transaction.answer';
import { KeyReused } from '../transaction.errors';
import type { Intent, TransactionRecord } from '../transaction.tables';
import { type Completion, IntentRepository } from './intent.repository';
import { repeats } from './intent.rules';
import type { Requester } from './requester.decorator';

/** What every flow ends with: store the intent and drive it, or answer with the transaction that it repeats. */
@Injectable()
export class CreationService {
  constructor(
    private readonly intents: IntentRepository,
    private readonly driver: TransactionDriver,
  ) {}

  /** Inserts first, and lets the unique index say whether this is a repeat. */
  async startTransfer(intent: TransactionRecord, sender: CustomerSummary): Promise<Created> {
    if (!(await this.intents.storeTransfer(intent))) return this.replayOr(intent, new Unavailable());
    return { transaction: await this.driver.drive(intent, sender), isReplay: false };
  }

  /** For all but a plain transfer. */
  async startMovement(
    { caller }: Requester,
    intent: TransactionRecord,
    complete?: Completion,
  ): Promise<Created> {
    let stored: TransactionRecord | undefined;
    try {
      stored = await this.intents.storeMovement(intent, caller.serviceClient === undefined, complete);
    } catch (error) {
      if (!(error instanceof DomainError) || error instanceof Unavailable) throw error;
      return this.replayOr(intent, error);
    }
    if (!stored) return this.replayOr(intent, new Unavailable());
    return { transaction: await this.driver.drive(stored), isReplay: false };
  }

  /** A repeat gets its first answer even where the request, taken anew, would be refused. */
  async replayOr(intent: Intent, refusal: Error): Promise<Created> {
    const earlier = await this.intents.findRepeated(intent);
    if (!earlier) throw refusal;
    if (!repeats(intent, earlier)) {
      const byKey = intent.idempotencyKey !== null && earlier.idempotencyKey === intent.idempotencyKey;
      throw new KeyReused(byKey ? {} : { detail: 'This reference was used for another request.' });
    }
    return { transaction: await this.driver.drive(earlier), isReplay: earlier.id !== intent.id };
  }
}
