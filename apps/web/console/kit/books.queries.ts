import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';

export function useTrialBalance(): UseQueryResult<Schemas['TrialBalance']> {
  return useQuery({
    queryKey: ['trial-balance'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/wallets/accounts')),
  });
}

/** Those that the books have. Empty until they are read. */
export function useCurrencies(): string[] {
  return [...new Set(useTrialBalance().data?.items.map(({ currency }) => currency))];
}
