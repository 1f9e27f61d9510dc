import type { Schemas } from '../../shared';

export type Rule = Schemas['Rule'];
export type RuleKind = Schemas['RuleForm'];
export type KindField = Schemas['RuleFormField'];

/** What decides whether a rule fires, and what then happens. */
export type Terms = Omit<Schemas['RuleCreation'], 'isActive' | 'reason'> & Pick<Rule, 'action' | 'appliesTo'>;

export function stateOf({ isActive, expiresAt }: Rule): 'Active' | 'Inactive' | 'Expired' {
  if (!isActive) return 'Inactive';
  return expiresAt && Date.parse(expiresAt) <= Date.now() ? 'Expired' : 'Active';
}
