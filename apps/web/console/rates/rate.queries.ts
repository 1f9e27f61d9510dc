import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';
import { REFRESH_MS } from '../queues/waiting.column';

export type Rate = Schemas['ExchangeRate'];

export function useRates(): UseQueryResult<Schemas['ExchangeRates']> {
  return useQuery({
    queryKey: ['rates'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/transactions/rates')),
    refetchInterval: REFRESH_MS,
  });
}
