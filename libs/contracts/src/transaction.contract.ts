import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { currentPerson, onBehalfOf } from './on-behalf.schema';
import { ownList, type OwnPage } from './own-list.schema';
import { ServiceClient } from './service.client';

export class CustomerNumberDto extends createZodDto(z.object({ customerNumber: field.customerNumber })) {}

const leaver = z.object({ customerNumber: field.customerNumber, forfeits: z.boolean() });
export type Leaver = z.output<typeof leaver>;
export class LeaverDto extends createZodDto(leaver.extend({ onBehalfOf })) {}

export class TransactionListDto extends createZodDto(
  ownList.extend({ list: z.enum(['transactions', 'paymentRequests', 'reports']) }),
) {}

export abstract class TransactionContract {
  /**
   * For a customer who closes their own account: whether they must wait for a transaction, a request or a report. If
   * not, and they forfeit, balances that are too small to send or withdraw go to `Fees`. Repeatable.
   */
  abstract prepareToLeave(leaver: Leaver): Promise<{ hasOpenWork: boolean }>;

  /** Ends the open payment requests that a closed customer has made or been sent. Repeatable. */
  abstract endRequestsOf(customer: CustomerNumberDto): Promise<void>;

  /** Whether `Suspense` holds money that came for this customer, or that the bank took back from them. */
  abstract suspenseOf(customer: CustomerNumberDto): Promise<{ hasMoney: boolean }>;

  abstract listOwn(query: TransactionListDto): Promise<OwnPage>;
}

export class TransactionClient extends ServiceClient implements TransactionContract {
  prepareToLeave(terms: Leaver): Promise<{ hasOpenWork: boolean }> {
    return this.call('transactions/owners/leave', { ...terms, onBehalfOf: currentPerson() });
  }

  async endRequestsOf(customer: CustomerNumberDto): Promise<void> {
    await this.call('transactions/owners/end-requests', customer);
  }

  suspenseOf(customer: CustomerNumberDto): Promise<{ hasMoney: boolean }> {
    return this.call('transactions/owners/suspense', customer);
  }

  listOwn(query: TransactionListDto): Promise<OwnPage> {
    return this.call('transactions/owners/lists', query);
  }
}
