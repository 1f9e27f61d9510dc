import { api, type Schemas, unwrap } from '../../shared';

export type Report = Schemas['StaffPaymentReport'];

/** The open ones, oldest first, unless the query says otherwise. */
export function listReports(
  query: Record<string, string | number | undefined>,
): Promise<{ items: Report[]; nextCursor: string | null }> {
  return unwrap(api.GET('/api/v1/admin/transactions/reports', { params: { query } }));
}
