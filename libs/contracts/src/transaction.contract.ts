import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field } from '@app/platform';
import { ownList, type OwnPage } from './own-list.schema';
import { ServiceClient } from './service.client';

export class CustomerNumberDto extends createZodDto(z.object({ customerNumber: field.customerNumber })) {}

export class TransactionListDto extends createZodDto(
  ownList.extend({ list: z.enum(['transactions', 'paymentRequests']) }),
) {}

export abstract class TransactionContract {
  /** Whether a transaction from or to a customer has yet to end, or a payment request of theirs is open. */
  abstract openWorkOf(customer: CustomerNumberDto): Promise<{ hasOpenWork: boolean }>;

  abstract listOwn(query: TransactionListDto): Promise<OwnPage>;
}

export class TransactionClient extends ServiceClient implements TransactionContract {
  openWorkOf(customer: CustomerNumberDto): Promise<{ hasOpenWork: boolean }> {
    return this.call('transactions/owners/open-work', customer);
  }

  listOwn(query: TransactionListDto): Promise<OwnPage> {
    return this.call('transactions/owners/lists', query);
  }
}
