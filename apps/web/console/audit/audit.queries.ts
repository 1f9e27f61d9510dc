import { api, hasCode, unwrap } from '../../shared';
import { type Filters, pickFilters } from '../kit';
import type { Reader } from './audit.merger';
import type { AuditRecord } from './audit.words';

export const TRAILS = [
  { value: 'customers', label: 'Customers' },
  { value: 'wallets', label: 'Wallets' },
  { value: 'transactions', label: 'Transactions and fees' },
  { value: 'fraud', label: 'Fraud rules' },
  { value: 'webhooks', label: 'Webhooks' },
] as const;

/** A reader for each module's trail that the filters ask for. */
export function readersOf(filters: Filters): Reader<AuditRecord>[] {
  const given = pickFilters(filters, ['subjectId', 'callerId', 'from', 'to']);
  return TRAILS.filter(({ value }) => !filters.trail || filters.trail === value).map(
    ({ value: trail }) =>
      (page) =>
        unwrap(api.GET(`/api/v1/admin/${trail}/audit`, { params: { query: { ...given, ...page } } })).catch(
          (error: unknown) => {
            // While events are off, there is no such trail. Any other gap would make the list untrue.
            if (trail === 'webhooks' && hasCode(error, 'not_found')) return { items: [], nextCursor: null };
            throw error;
          },
        ),
  );
}
