import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, unwrap } from '../../shared';
import type { Rule } from './rule.words';

export function useRule(id: string): UseQueryResult<Rule> {
  return useQuery({
    queryKey: ['rules', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/fraud/rules/{id}', { params: { path: { id } } })),
  });
}
