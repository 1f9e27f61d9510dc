import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, type OrBusy } from '@app/platform';
import { currentContext } from '@app/security';
import { batchOf } from './batch.schema';
import { identityId } from './customer.contract';
import { ownList, type OwnPage } from './own-list.schema';
import { type PostingCommand, postingCommand } from './posting.schema';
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

/** For the audit trail: the person for whom a service calls. */
const onBehalfOf = z.object({
  caller: z.object({
    id: identityId,
    name: field.verbatim(0, 1_000),
    roles: z.array(field.verbatim(1, 255)),
  }),
  address: field.address.optional(),
});

const closing = z.object({ reason: field.optionalText, onBehalfOf: onBehalfOf.optional() });
export class ClosingDto extends createZodDto(closing) {}

const restriction = z.object({ id, reason: field.text() });
export type NewRestriction = z.output<typeof restriction>;
export class NewRestrictionDto extends createZodDto(restriction.extend({ onBehalfOf })) {}

/** Why a customer's wallets were left open, if they were. */
export interface Leaving {
  obstacle: 'has_money' | 'restricted' | null;
}

/** The entries of a wallet, or without one the wallets. */
export class WalletListDto extends createZodDto(ownList.extend({ walletId: id.optional() })) {}

export class WalletKeyDto extends createZodDto(z.object({ customerId: id, currency: field.currency })) {}

export class PostingCommandsDto extends createZodDto(batchOf(postingCommand)) {}

export type RefusalCode = 'insufficient_funds' | 'wallet_not_found' | 'wallet_frozen' | 'wallet_closed';

export interface Refusal {
  code: RefusalCode;
  side: 'sender' | 'receiver';
}

export const POSTING_STATES = ['Posted', 'Held', 'Committed', 'Released', 'Refused'] as const;
export type PostingState = (typeof POSTING_STATES)[number];

export interface PostingOutcome {
  state: PostingState;
  /** With `Posted`: why a leg went to `Suspense`. */
  refusal: Refusal | null;
}

export abstract class WalletContract {
  /** Gives a registering customer their first wallet. Repeatable. */
  abstract open(owner: Owner): Promise<void>;

  /** Removes the wallet of a registration that was never finished. Repeatable. */
  abstract discard(customerId: string): Promise<void>;

  /** Closes all of a customer's wallets, or none if any of them has money. Repeatable. */
  abstract closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }>;

  /** As `closeAll`, but at the customer's own wish, which a restriction stops. */
  abstract leave(customerId: string, reason: string | null): Promise<Leaving>;

  /** Restricts a customer, once for each id, until an officer other than the current caller lifts that. */
  abstract restrict(customerId: string, restriction: NewRestriction): Promise<void>;

  /** Whether a restriction is in force on a customer or on any wallet of theirs, a closed one too. */
  abstract restrictionOf(customerId: string): Promise<{ isRestricted: boolean }>;

  abstract listOwn(query: WalletListDto): Promise<OwnPage>;

  /** Why money cannot leave or enter a wallet just now, unless by force. */
  abstract obstacleOf(wallet: WalletKeyDto): Promise<{ obstacle: RefusalCode | null }>;

  /** Applies commands in order. Each is keyed by its transaction: a repeat changes nothing, and a refusal stays. */
  abstract post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]>;
}

function currentPerson(): object | undefined {
  const { caller, address } = currentContext() ?? {};
  return caller && { caller: { id: caller.id, name: caller.name, roles: caller.roles }, address };
}

export class WalletClient extends ServiceClient implements WalletContract {
  async open(newOwner: Owner): Promise<void> {
    await this.call('wallets/owners', newOwner);
  }

  async discard(customerId: string): Promise<void> {
    await this.call(`wallets/owners/${customerId}/discard`, {});
  }

  closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }> {
    return this.call(`wallets/owners/${customerId}/close`, { reason, onBehalfOf: currentPerson() });
  }

  leave(customerId: string, reason: string | null): Promise<Leaving> {
    return this.call(`wallets/owners/${customerId}/leave`, { reason, onBehalfOf: currentPerson() });
  }

  async restrict(customerId: string, terms: NewRestriction): Promise<void> {
    await this.call(`wallets/owners/${customerId}/restrict`, { ...terms, onBehalfOf: currentPerson() });
  }

  restrictionOf(customerId: string): Promise<{ isRestricted: boolean }> {
    return this.call(`wallets/owners/${customerId}/restriction`, {});
  }

  listOwn(query: WalletListDto): Promise<OwnPage> {
    return this.call('wallets/owners/lists', query);
  }

  obstacleOf(wallet: WalletKeyDto): Promise<{ obstacle: RefusalCode | null }> {
    return this.call('wallets/obstacles', wallet);
  }

  post(items: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.call('wallets/postings', { items });
  }
}
