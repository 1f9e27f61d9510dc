import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap, useSession } from '../../shared';

const FRESH_MS = 60_000;

/** The currencies that can be paid in or out through a bank: none while the bank module is off. */
export function useBankCurrencies(): UseQueryResult<Schemas['BankCurrency'][]> {
  const { isBankOn } = useSession();
  return useQuery({
    queryKey: ['bank currencies'],
    queryFn: async () => (await unwrap(api.GET('/api/v1/bank/currencies'))).items,
    enabled: isBankOn,
    initialData: isBankOn ? undefined : [],
    staleTime: FRESH_MS,
  });
}
