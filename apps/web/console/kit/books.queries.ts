import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';
import { minorOf } from './shape.rules';

export function useTrialBalance(): UseQueryResult<Schemas['TrialBalance']> {
  return useQuery({
    queryKey: ['trial-balance'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/wallets/accounts')),
  });
}

/** Those that the books have, first the one of which customers hold most. Empty until they are read. */
export function useCurrencies(): string[] {
  const held = useTrialBalance().data?.items.filter(({ name }) => name === 'Customers') ?? [];
  return held
    .sort((one, other) => Number(minorOf(other.balance) - minorOf(one.balance)))
    .map(({ currency }) => currency);
}
