import { api, type Schemas, unwrap } from '../../shared';
import { isId } from '../kit';
import type { Wallet } from './wallet.columns';

/** Null if there is none. */
export async function findWallet(id: string): Promise<Wallet | null> {
  if (!isId(id)) return null;
  return (await unwrap(api.GET('/api/v1/admin/wallets', { params: { query: { id } } }))).items[0] ?? null;
}

export async function listEntries(
  id: string,
  query: Record<string, string | number | undefined>,
): Promise<Schemas['EntryPage']> {
  const sent = api.GET('/api/v1/admin/wallets/{id}/entries', { params: { path: { id }, query } });
  // The route's type also allows for CSV, which is not asked for.
  return (await unwrap(sent)) as Schemas['EntryPage'];
}

export async function walletsOf(customerId: string): Promise<Wallet[]> {
  return (await unwrap(api.GET('/api/v1/admin/wallets', { params: { query: { customerId, limit: 200 } } })))
    .items;
}
