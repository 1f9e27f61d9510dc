import type { z } from 'zod';
import { NotFound, type Permission } from '@app/platform';
import type { KycStatus } from '../customer.contract';
import type { EventType, WalletEvent } from '../event.schema';
import type { customerFields } from '../objects/customer.fields';
import type { transactionFields } from '../objects/transaction.fields';
import type { InternalApi } from './internal.api';

export type Customer = z.output<z.ZodObject<typeof customerFields>> &
  Record<'firstName' | 'lastName' | 'email', string> &
  Record<'phoneNumber' | 'language' | 'timeZone', string | null> & {
    notices: Record<'moneyIn' | 'moneyOut' | 'requests', boolean>;
    version: number;
  };

export type Transaction = z.output<z.ZodObject<typeof transactionFields>>;

interface PageQuery {
  cursor?: string | null;
  limit?: number;
  from?: string;
}
type FeedQuery = PageQuery & { type?: EventType };
type PaymentsQuery = PageQuery &
  Partial<Pick<Transaction, 'type' | 'status'>> & { to?: string; order?: 'oldest' | 'newest' };

interface Feed {
  items: WalletEvent[];
  nextCursor: string;
}

type Movement = Record<'customerNumber' | 'amount' | 'currency' | 'reference', string>;
type Deposit = Movement &
  Partial<Record<'description' | 'source' | 'payerName' | 'payerAccount', string>> & {
    onRefusal?: 'Suspense' | 'Fail';
    confirmDuplicate?: boolean;
  };

/** An id may come from a stranger, and must not lead to another route. */
function segment(id: string): string {
  if (/^\.*$/.test(id)) throw new NotFound();
  return `/${encodeURIComponent(id)}`;
}

/** For a module that may `customers.read`. */
export class Customers {
  constructor(private readonly api: InternalApi) {}

  async get(id: string): Promise<Customer> {
    return this.api.get('customer', segment(id));
  }

  /** The customer whose login has this id, which is a caller's `id`. */
  async byIdentity(identityId: string): Promise<Customer> {
    return this.api.get('customer', `/by-identity${segment(identityId)}`);
  }
}

/** For a module that may `customers.kyc`. */
export class Kyc {
  constructor(private readonly api: InternalApi) {}

  async get(id: string): Promise<Customer> {
    return this.api.get('customer', segment(id));
  }

  /** `version` is that of the customer who was checked, and `evidence` the provider's reference. */
  async set(
    id: string,
    change: { kycStatus: KycStatus; version: number; evidence?: string },
  ): Promise<Customer> {
    return this.api.send('customer', 'PUT', `${segment(id)}/kyc`, change);
  }
}

/** For a module that may `payments`: the routes of a payment adapter. */
export class Payments {
  constructor(private readonly api: InternalApi) {}

  deposit(deposit: Deposit): Promise<Transaction> {
    return this.api.send('transaction', 'POST', '/deposits', deposit);
  }

  withdraw(withdrawal: Movement & { description?: string }): Promise<Transaction> {
    return this.api.send('transaction', 'POST', '/withdrawals', withdrawal);
  }

  async get(id: string): Promise<Transaction> {
    return this.api.get('transaction', segment(id));
  }

  list(query: PaymentsQuery = {}): Promise<{ items: Transaction[]; nextCursor: string | null }> {
    return this.api.get('transaction', '', query);
  }

  claim(id: string): Promise<Transaction> {
    return this.act(id, 'claim', {});
  }

  settle(id: string, settlement: { reference: string }): Promise<Transaction> {
    return this.act(id, 'settle', settlement);
  }

  fail(id: string, failure: { reason: string; failureReason?: string }): Promise<Transaction> {
    return this.act(id, 'fail', failure);
  }

  reverse(
    id: string,
    reversal: { reference: string; reason: string; amount?: string },
  ): Promise<Transaction> {
    return this.act(id, 'reverse', reversal);
  }

  /** Its `status` is `Waiting` if an officer must approve it. */
  async setRate(
    currency: string,
    terms: { rate: string; marginBasisPoints: number; validUntil: string },
  ): Promise<{ status: string }> {
    return this.api.send('transaction', 'PUT', `/rates${segment(currency)}`, terms);
  }

  /** The feed of deposits, withdrawals and their reversals. */
  events(query: FeedQuery = {}): Promise<Feed> {
    return this.api.get('events', '', query);
  }

  private async act(id: string, action: string, body: object): Promise<Transaction> {
    return this.api.send('transaction', 'POST', `${segment(id)}/${action}`, body);
  }
}

/** For a module that may `events.read`. */
export class Events {
  constructor(private readonly api: InternalApi) {}

  /** All events, oldest first. */
  list(query: FeedQuery = {}): Promise<Feed> {
    return this.api.get('events', '/all', query);
  }
}

export const CLIENTS: Record<Permission, new (api: InternalApi) => object> = {
  'customers.read': Customers,
  'customers.kyc': Kyc,
  payments: Payments,
  'events.read': Events,
};
