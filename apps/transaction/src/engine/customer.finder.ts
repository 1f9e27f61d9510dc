import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { CustomerContract, type CustomerKey, type CustomerSummary } from '@app/contracts';
import { Batcher, OwnAccount } from '@app/platform';
import type { Caller } from '@app/security';
import { FAILURES } from './transaction.errors';
import type { Intent } from './transaction.intent';

const REMEMBERED_RECEIVERS = 10_000;
/** A name may change, and a database that is restored from a backup can lose a customer. */
const REMEMBERED_FOR_MS = 60_000;

type Known = Pick<CustomerSummary, 'id' | 'shortName'>;

@Injectable()
export class CustomerFinder {
  private readonly lookups: Batcher<CustomerKey, CustomerSummary | null>;
  private readonly knownByNumber = new LRUCache<string, Known>({
    max: REMEMBERED_RECEIVERS,
    ttl: REMEMBERED_FOR_MS,
  });

  constructor(customers: CustomerContract) {
    this.lookups = new Batcher('find customer', (keys) => customers.find(keys));
  }

  byCaller({ id: identityId }: Caller): Promise<CustomerSummary | null> {
    return this.lookups.submit({ identityId });
  }

  byNumber(customerNumber: string): Promise<CustomerSummary | null> {
    return this.lookups.submit({ customerNumber });
  }

  /** The customer who sends or asks for money. */
  async callerOrRefuse(caller: Caller): Promise<CustomerSummary> {
    const customer = await this.byCaller(caller);
    if (!customer) throw new FAILURES.wallet_not_found({ detail: 'This login belongs to no customer.' });
    return customer;
  }

  /** A number is its customer's for good, so it is remembered. Whether they can be paid is the ledger's to say. */
  known(customerNumber: string): Known | Promise<Known | null> {
    return (
      this.knownByNumber.get(customerNumber) ??
      this.byNumber(customerNumber).then((customer) => {
        if (customer) this.knownByNumber.set(customerNumber, customer);
        return customer;
      })
    );
  }

  /** Never rejects: an answer that says where money is must not fail for want of a name. */
  async nameOf(customerNumber: string | null): Promise<string | null> {
    try {
      return (customerNumber === null ? null : (await this.known(customerNumber))?.shortName) ?? null;
    } catch {
      return null;
    }
  }

  /** The same for a page, whose names are nearly always remembered. */
  async namesOf(customerNumbers: (string | null)[]): Promise<Map<string | null, string | null>> {
    const names = new Map<string | null, string | null>();
    const lookups: Promise<unknown>[] = [];
    for (const number of customerNumbers) {
      if (number === null || names.has(number)) continue;
      const known = this.knownByNumber.get(number);
      names.set(number, known?.shortName ?? null);
      if (!known) lookups.push(this.nameOf(number).then((name) => names.set(number, name)));
    }
    await Promise.all(lookups);
    return names;
  }

  /** The id of the customer whose money staff or a service ask to move, who must not be the caller. */
  async idOfOther(caller: Caller, customerNumber: string): Promise<string | null> {
    const customer = await this.byNumber(customerNumber);
    if (customer?.identityId === caller.id) throw new OwnAccount();
    return customer?.id ?? null;
  }
}

/** Staff may be customers too, and must leave their own money to a colleague. `own` is the caller as a customer. */
export function refuseOwn(own: CustomerSummary | null, { senderId, receiverId }: Partial<Intent>): void {
  if (own && (own.id === senderId || own.id === receiverId)) throw new OwnAccount();
}
