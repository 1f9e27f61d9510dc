import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';
import { customerNumberOf, isId } from '../kit';

export type Customer = Schemas['Customer'];

export const KYC_STATUSES = [
  'Unverified',
  'EmailVerified',
  'IdentityVerified',
  'VideoVerified',
  'Enterprise',
] as const satisfies Customer['kycStatus'][];

/** By id or by number. Null if there is none. */
export async function findCustomer(key: string): Promise<Customer | null> {
  const customerNumber = customerNumberOf(key);
  if (!customerNumber && !isId(key)) return null;
  const query = customerNumber ? { customerNumber } : { id: key };
  return (await unwrap(api.GET('/api/v1/customers', { params: { query } }))).items[0] ?? null;
}

export function useCustomer(key: string, staleMs = 2_000): UseQueryResult<Customer | null> {
  return useQuery({ queryKey: ['customer', key], queryFn: () => findCustomer(key), staleTime: staleMs });
}

export function nameOf({ firstName, lastName, erasedAt }: Customer): string {
  return erasedAt ? 'Erased customer' : `${firstName} ${lastName}`.trim();
}
