import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, pageFields } from '@app/platform';
import { TRANSACTION_STATUSES, TRANSACTION_TYPES } from '../transaction.tables';

const history = z.strictObject({
  type: field.choice(TRANSACTION_TYPES).optional(),
  status: field.choice(TRANSACTION_STATUSES).optional(),
  from: field.time.optional(),
  to: field.endTime.optional(),
  ...pageFields(field.id),
});

export class HistoryQuery extends createZodDto(history) {}
export class SearchQuery extends createZodDto(
  history.extend({ customerNumber: field.customerNumber.optional() }),
) {}
