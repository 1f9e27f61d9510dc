import { useDebouncedValue } from '@mantine/hooks';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, statusWords, unwrap } from '../../shared';
import type { Rule, RuleKind, Terms } from './rule.words';

export function useRule(id: string): UseQueryResult<Rule> {
  return useQuery({
    queryKey: ['rules', id],
    queryFn: () => unwrap(api.GET('/api/v1/admin/fraud/rules/{id}', { params: { path: { id } } })),
  });
}

/** They change only with the server. */
export function useRuleKinds(): UseQueryResult<RuleKind[]> {
  return useQuery({
    queryKey: ['rule-kinds'],
    queryFn: async () => (await unwrap(api.GET('/api/v1/admin/fraud/kinds'))).items,
    staleTime: Infinity,
  });
}

/** A stored rule may be of a kind that is gone. */
export function useKindTitle(): (rule: Rule) => string {
  const { data } = useRuleKinds();
  return ({ kind }) => data?.find(({ name }) => name === kind)?.title ?? statusWords(kind);
}

/** What a rule with these terms would do. */
export function useSentence(terms: Terms | undefined): string | undefined {
  const [settled] = useDebouncedValue(JSON.stringify(terms), 200);
  const { data } = useQuery({
    queryKey: ['rule-preview', settled],
    queryFn: () =>
      unwrap(api.POST('/api/v1/admin/fraud/rules/previews', { body: JSON.parse(settled) as Terms })),
    enabled: Boolean(settled),
  });
  return settled === JSON.stringify(terms) ? data?.sentence : undefined;
}
