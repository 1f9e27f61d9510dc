import { Injectable } from '@nestjs/common';
import type { CustomerSummary } from '@app/contracts';
import { newIdentity, OwnAccount } from '@app/platform';
import { currentContext } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { TransactionDriver } from '../driving/transaction.driver';
import { HistoryService } from '../history/history.service';
import type { Created } from '../transaction.answer';
import {
  AlreadyReversed,
  FAILURES,
  KeyReused,
  NotReversible,
  ReceiverNotFound,
  SelfTransfer,
} from '../transaction.errors';
import type { Intent, TransactionRow } from '../transaction.tables';
import type { PaymentDto, TransferDto } from './creation.dto';
import { IntentRepository } from './intent.repository';
import type { Requester } from './requester.decorator';

/** What must be equal for one request to repeat another. */
const TERMS = [
  'type',
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
  'reference',
  'originalId',
] as const;

@Injectable()
export class CreationService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly intents: IntentRepository,
    private readonly history: HistoryService,
    private readonly driver: TransactionDriver,
  ) {}

  async transfer(requester: Requester, input: TransferDto): Promise<Created> {
    const [sender, receiverId] = await Promise.all([
      this.customers.byCaller(requester.caller),
      this.customers.idOf(input.receiverCustomerNumber),
    ]);
    if (!sender) throw new FAILURES.wallet_not_found({ detail: 'This login belongs to no customer.' });
    const intent = intentOf(requester, 'Transfer', input, {
      senderId: sender.id,
      senderCustomerNumber: sender.customerNumber,
      receiverId,
      receiverCustomerNumber: input.receiverCustomerNumber,
    });
    if (receiverId === null) return this.replayOr(intent, new ReceiverNotFound());
    if (receiverId === sender.id) return this.replayOr(intent, new SelfTransfer());
    return this.start(intent, sender);
  }

  async payment(requester: Requester, type: 'Deposit' | 'Withdrawal', input: PaymentDto): Promise<Created> {
    const { customerNumber, reference } = input;
    const customer = await this.customers.byNumber(customerNumber);
    if (customer?.identityId === requester.caller.id) throw new OwnAccount();
    const id = customer?.id ?? null;
    const side =
      type === 'Deposit'
        ? { receiverId: id, receiverCustomerNumber: customerNumber }
        : { senderId: id, senderCustomerNumber: customerNumber };
    const intent = intentOf(requester, type, input, { ...side, reference });
    if (customer) return this.start(intent);
    const Unknown = type === 'Deposit' ? ReceiverNotFound : FAILURES.wallet_not_found;
    return this.replayOr(intent, new Unknown({ detail: ReceiverNotFound.detail }));
  }

  async reversal(requester: Requester, originalId: string, reason: string): Promise<Created> {
    const original = await this.history.get(originalId);
    await this.customers.refuseOwn(requester.caller, original);
    const money = { ...original, description: `Reversal of ${originalId}` };
    const intent = intentOf(requester, 'Reversal', money, {
      senderId: original.receiverId,
      senderCustomerNumber: original.receiverCustomerNumber,
      receiverId: original.senderId,
      receiverCustomerNumber: original.senderCustomerNumber,
      originalId,
      reason,
    });
    const isReversible = original.status === 'Completed' && original.type !== 'Reversal';
    return isReversible ? this.start(intent) : this.replayOr(intent, new NotReversible());
  }

  /** Inserts first, and lets the unique indexes say whether this is a repeat. */
  private async start(intent: TransactionRow, sender?: CustomerSummary): Promise<Created> {
    // With no earlier request of its own, only another reversal of the same original can have been in the way.
    if (!(await this.intents.store(intent))) return this.replayOr(intent, new AlreadyReversed());
    return { transaction: await this.driver.drive(intent, sender), isReplay: false };
  }

  /** A repeat gets its first answer even where the request, taken anew, would be refused. */
  private async replayOr(intent: Intent, refusal: Error): Promise<Created> {
    const earlier = await this.intents.findRepeated(intent);
    if (!earlier) throw refusal;
    const sameReason = intent.type !== 'Reversal' || earlier.reason === intent.reason;
    if (!sameReason || TERMS.some((term) => earlier[term] !== intent[term])) {
      const byKey = intent.idempotencyKey !== null && earlier.idempotencyKey === intent.idempotencyKey;
      throw new KeyReused(byKey ? {} : { detail: 'This reference was used for another request.' });
    }
    return { transaction: await this.driver.drive(earlier), isReplay: earlier.id !== intent.id };
  }
}

function intentOf(
  { caller, idempotencyKey }: Requester,
  type: Intent['type'],
  { amountMinor, currency, description }: Pick<Intent, 'amountMinor' | 'currency' | 'description'>,
  particulars: Partial<Intent>,
): TransactionRow {
  const { id, createdAt } = newIdentity();
  const pending: TransactionRow = {
    id,
    createdAt,
    type,
    senderId: null,
    senderCustomerNumber: null,
    receiverId: null,
    receiverCustomerNumber: null,
    amountMinor,
    currency,
    description,
    reference: null,
    originalId: null,
    reason: null,
    callerId: caller.id,
    idempotencyKey,
    ipAddress: currentContext()?.address ?? null,
    status: 'Pending',
    ruleId: null,
    failureCode: null,
    failureCause: null,
    completedAt: null,
    decision: null,
    decidedAt: null,
  };
  return Object.assign(pending, particulars);
}
