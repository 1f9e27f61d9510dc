import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, type OrBusy } from '@app/platform';
import { amountMinor, batchOf, retriesBusy } from './batch.schema';
import { identityId } from './customer.contract';
import { ServiceClient } from './service.client';

const id = z.guid().toLowerCase();

const owner = z.object({
  customerId: id,
  identityId,
  /** Which try of the registration this is. Each makes a new login, and a late call must not undo a newer one. */
  attempt: z.int32().min(1),
});
export type Owner = z.output<typeof owner>;
export class OwnerDto extends createZodDto(owner) {}

const closing = z.object({ reason: field.optionalText });
export class ClosingDto extends createZodDto(closing) {}

const postingCommand = z
  .object({
    action: z.enum(['post', 'hold', 'release']),
    transactionId: id,
    /** A customer's id, or `null` for the currency's system account. */
    senderId: id.nullable(),
    receiverId: id.nullable(),
    amountMinor,
    currency: field.currency,
    description: field.verbatim(1, 600).nullable(),
  })
  .refine(({ senderId, receiverId }) => senderId !== receiverId, 'must have two different sides')
  .refine(
    ({ action, senderId }) => action === 'post' || senderId !== null,
    "can hold only a customer's money",
  );
export type PostingCommand = z.output<typeof postingCommand>;
export class PostingCommandsDto extends createZodDto(batchOf(postingCommand).extend(retriesBusy)) {}

export type RefusalCode = 'insufficient_funds' | 'wallet_not_found' | 'wallet_frozen' | 'wallet_closed';

export interface Refusal {
  code: RefusalCode;
  side: 'sender' | 'receiver';
}

export type PostingState = 'Posted' | 'Held' | 'Released' | 'Refused';

export interface PostingOutcome {
  state: PostingState;
  refusal: Refusal | null;
}

export abstract class WalletContract {
  /** Gives a registering customer their first wallet. Repeatable. */
  abstract open(owner: Owner): Promise<void>;

  /** Removes the wallet of a registration that was never finished. Repeatable. */
  abstract discard(customerId: string): Promise<void>;

  /** Closes all of a customer's wallets, or none if any of them has money. Repeatable. */
  abstract closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }>;

  /** Applies commands in order. Each is keyed by its transaction: a repeat changes nothing, and a refusal stays. */
  abstract post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]>;
}

export class WalletClient extends ServiceClient implements WalletContract {
  async open(newOwner: Owner): Promise<void> {
    await this.call('wallets/owners', newOwner);
  }

  async discard(customerId: string): Promise<void> {
    await this.call(`wallets/owners/${customerId}/discard`, {});
  }

  closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }> {
    return this.call(`wallets/owners/${customerId}/close`, { reason });
  }

  post(items: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.call('wallets/postings', { items, retriesBusy: true });
  }
}
