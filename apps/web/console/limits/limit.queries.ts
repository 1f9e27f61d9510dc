import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, unwrap } from '../../shared';
import type { Limit } from './limit.rules';

export function useLimits(): UseQueryResult<Limit[]> {
  return useQuery({
    queryKey: ['limits'],
    queryFn: async () => (await unwrap(api.GET('/api/v1/admin/transactions/limits'))).items,
  });
}
