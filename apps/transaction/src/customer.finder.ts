import { Injectable } from '@nestjs/common';
import { CustomerContract, type CustomerKey, type CustomerSummary } from '@app/contracts';
import { Batcher, OwnAccount } from '@app/platform';
import type { Caller } from '@app/security';
import type { Intent } from './transaction.tables';

@Injectable()
export class CustomerFinder {
  private readonly lookups: Batcher<CustomerKey, CustomerSummary | null>;

  constructor(customers: CustomerContract) {
    this.lookups = new Batcher((keys) => customers.find(keys));
  }

  byCaller({ id: identityId }: Caller): Promise<CustomerSummary | null> {
    return this.lookups.submit({ identityId });
  }

  byNumber(customerNumber: string): Promise<CustomerSummary | null> {
    return this.lookups.submit({ customerNumber });
  }

  /** Staff may be customers too, and must leave their own money to a colleague. */
  async refuseOwn(caller: Caller, { senderId, receiverId }: Intent): Promise<void> {
    const own = await this.byCaller(caller);
    if (own && (own.id === senderId || own.id === receiverId)) throw new OwnAccount();
  }
}
