import type { EventOf } from '@app/contracts';
import type { RegisteredRow } from '../customer.tables';

export function customerEvent(type: EventOf<'customer'>['type'], row: RegisteredRow): EventOf<'customer'> {
  const { id, customerNumber, kycStatus, status } = row;
  return {
    type,
    parties: [id],
    data: { id, customerNumber, kycStatus, status, createdAt: row.createdAt.toISOString() },
  };
}
