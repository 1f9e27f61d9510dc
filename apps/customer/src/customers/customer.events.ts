import type { EventOf } from '@app/contracts';
import type { RegisteredRow } from '../customer.tables';
import { toNamelessCustomer } from './customer.dto';

export function customerEvent(type: EventOf<'customer'>['type'], row: RegisteredRow): EventOf<'customer'> {
  return { type, parties: [row.id], data: toNamelessCustomer(row) };
}
