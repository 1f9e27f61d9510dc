import type { RuleRow } from '../fraud.tables';
import { accountAge } from './account-age.kind';
import { blockedIp } from './blocked-ip.kind';
import type { RuleKind } from './kind.definition';
import { kycLevel } from './kyc-level.kind';
import { riskyHour } from './risky-hour.kind';
import { velocity } from './velocity.kind';

export const KINDS = [kycLevel, accountAge, velocity, riskyHour, blockedIp];

/** A stored rule may be of a kind that this version does not have. */
export function kindOf(name: string): RuleKind | undefined {
  return KINDS.find((kind) => kind.name === name);
}

/** "Transfers above $100.00 by a customer who joined less than 7 days ago are declined." */
export function sentenceOf(rule: Pick<RuleRow, 'kind' | 'action' | 'appliesTo' | 'parameters'>): string {
  const kind = kindOf(rule.kind);
  const values = kind?.schema.safeParse(rule.parameters).data;
  const types = new Intl.ListFormat('en').format(
    rule.appliesTo.map((type, index) => `${index ? type.toLowerCase() : type}s`),
  );
  const terms = kind && values ? kind.sentence(values) : 'on terms that this version cannot read';
  return `${types} ${terms} are ${rule.action === 'Review' ? 'held for review' : 'declined'}.`;
}
