import { api, unwrap } from '../../shared';
import { type Filters, pickFilters } from '../kit';
import type { Reader } from './audit.merger';
import type { AuditRecord } from './audit.words';

export const TRAILS = [
  { value: 'customers', label: 'Customers' },
  { value: 'wallets', label: 'Wallets' },
  { value: 'transactions', label: 'Transactions and fees' },
  { value: 'fraud', label: 'Fraud rules' },
  { value: 'webhooks', label: 'Webhooks' },
  { value: 'bank', label: 'Bank' },
] as const;

/** A reader for each module's trail that the filters ask for. A module that is off has none. */
export function readersOf(
  filters: Filters,
  on: { areEventsOn: boolean; isBankOn: boolean },
): Reader<AuditRecord>[] {
  const off = [!on.areEventsOn && 'webhooks', !on.isBankOn && 'bank'];
  const given = pickFilters(filters, ['subjectId', 'callerId', 'callerName', 'from', 'to']);
  return TRAILS.map(({ value }) => value)
    .filter((trail) => (!filters.trail || filters.trail === trail) && !off.includes(trail))
    .map(
      (trail) => (page) =>
        unwrap(api.GET(`/api/v1/admin/${trail}/audit`, { params: { query: { ...given, ...page } } })),
    );
}
