import { z } from 'zod';
import { createZodDto, field, type OrBusy } from '@app/platform';
import { batchOf } from './batch.schema';
import { identityId } from './customer.contract';
import type { WalletStatus } from './objects/wallet.fields';
import { currentPerson, onBehalfOf } from './on-behalf.schema';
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

export class CustomerIdsDto extends createZodDto(batchOf(id)) {}

/** A customer's wallets just now. Amounts are text, since JSON numbers are floats. */
export interface Standing {
  isClosed: boolean;
  /** A restriction is in force on the customer or on any wallet of theirs, a closed one too. */
  isRestricted: boolean;
  wallets: { currency: string; status: WalletStatus; balanceMinor: string; availableMinor: string }[];
}

const booksQuery = z.object({
  currency: field.currency,
  atMs: z.int(),
  transactionIds: z.array(id).max(1_000),
});
export type BooksQuery = z.output<typeof booksQuery>;
export class BooksQueryDto extends createZodDto(booksQuery) {}

/** One currency's books at a moment. */
export interface Books {
  settlementMinor: string;
  suspenseMinor: string;
  exchangeMinor: string;
  /** The wallets' positive balances, and what the others lack. */
  owedMinor: string;
  debtsMinor: string;
  /** Those of the transactions asked about that are in these figures. */
  postedIds: string[];
}

export class PostingCommandsDto extends createZodDto(batchOf(postingCommand)) {}

export type RefusalCode =
  | 'insufficient_funds'
  | 'wallet_not_found'
  | 'wallet_frozen'
  | 'wallet_closed'
  | 'customer_in_debt'
  | 'balance_limit'
  | 'fraud_declined';

const OBSTACLES = { Active: null, Frozen: 'wallet_frozen', Closed: 'wallet_closed' } as const;

/** Why money cannot leave or enter a wallet, unless by force. */
export function obstacleOf(wallet: { status: WalletStatus } | undefined): RefusalCode | null {
  return wallet ? OBSTACLES[wallet.status] : 'wallet_not_found';
}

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
  /** With `Posted`: the time of its entries. */
  postedAtMs?: number;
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

  /** Restricts a customer, once for each id and once for their own lock, until an officer other than the current caller lifts that. */
  abstract restrict(customerId: string, restriction: NewRestriction): Promise<void>;

  /** Undoes a closing: opens all of a customer's closed wallets again, under any restrictions. Repeatable. */
  abstract reopenAll(customerId: string, reason: string | null): Promise<void>;

  /** Id for id. */
  abstract standingOf(customerIds: string[]): Promise<Standing[]>;

  abstract listOwn(query: WalletListDto): Promise<OwnPage>;

  /** Those on offer. The first is the base of exchange rates. */
  abstract currencies(): Promise<[string, ...string[]]>;

  /** The last moment that has passed by the ledger's clock. */
  abstract now(): Promise<{ atMs: number }>;

  abstract booksAt(query: BooksQuery): Promise<Books>;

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
    return this.call(`wallets/owners/${customerId}/close`, { reason, onBehalfOf: currentPerson() });
  }

  leave(customerId: string, reason: string | null): Promise<Leaving> {
    return this.call(`wallets/owners/${customerId}/leave`, { reason, onBehalfOf: currentPerson() });
  }

  async restrict(customerId: string, terms: NewRestriction): Promise<void> {
    await this.call(`wallets/owners/${customerId}/restrict`, { ...terms, onBehalfOf: currentPerson() });
  }

  async reopenAll(customerId: string, reason: string | null): Promise<void> {
    await this.call(`wallets/owners/${customerId}/reopen`, { reason, onBehalfOf: currentPerson() });
  }

  standingOf(items: string[]): Promise<Standing[]> {
    return this.call('wallets/owners/standings', { items });
  }

  listOwn(query: WalletListDto): Promise<OwnPage> {
    return this.call('wallets/owners/lists', query);
  }

  currencies(): Promise<[string, ...string[]]> {
    return this.call('wallets/currencies', {});
  }

  now(): Promise<{ atMs: number }> {
    return this.call('wallets/now', {});
  }

  booksAt(query: BooksQuery): Promise<Books> {
    return this.call('wallets/books', query);
  }

  post(items: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.call('wallets/postings', { items });
  }
}
