import { PLUGINS } from '@app/platform';
import type { RuleRow } from '../fraud.tables';
import { accountAge } from './account-age.kind';
import { blockedIp } from './blocked-ip.kind';
import type { RuleKind } from './kind.definition';
import { currency } from './kind.fields';
import { kycLevel } from './kyc-level.kind';
import { newDestination } from './new-destination.kind';
import { riskyHour } from './risky-hour.kind';
import { velocity } from './velocity.kind';

/** What every rule has, whatever its kind. */
const COMMON_FIELDS = [
  'id',
  'kind',
  'action',
  'isActive',
  'appliesTo',
  'description',
  'sentence',
  'reason',
  'createdAt',
  'version',
];

export const KINDS: (RuleKind & { plugin?: string })[] = [
  kycLevel,
  accountAge,
  velocity,
  riskyHour,
  blockedIp,
  newDestination,
];

for (const { name: plugin, ruleKinds = [] } of PLUGINS) {
  for (const kind of ruleKinds as readonly Partial<RuleKind>[]) {
    const fault = faultOf(kind);
    if (fault) throw new Error(`The plugin ${plugin} has a rule kind ${kind.name ?? ''} ${fault}.`);
    KINDS.push({ ...(kind as RuleKind), plugin });
  }
}

function faultOf({
  name = '',
  title,
  about,
  schema,
  fields = {},
  sentence,
  condition,
}: Partial<RuleKind>): string | undefined {
  if (!schema) return 'that is not from defineRuleKind';
  if (!/^[A-Za-z]\w{0,63}$/.test(name)) return 'whose name is not one word';
  if (KINDS.some((other) => other.name.toLowerCase() === name.toLowerCase())) return 'whose name is taken';
  if (!title || !about || !sentence || !condition)
    return 'that lacks its title, about, sentence or condition';
  const common = COMMON_FIELDS.find((each) => each in fields);
  if (common) return `with the field ${common}, which every rule has`;
  const lacksCurrency =
    Object.values(fields).some(({ input }) => input === 'amount') && fields.currency !== currency;
  return lacksCurrency ? 'with an amount, but no field currency' : undefined;
}

/** A stored rule may be of a kind that this version does not have. */
export function kindOf(name: string): RuleKind | undefined {
  return KINDS.find((kind) => kind.name === name);
}

/** "Transfers above $100.00 by a customer who joined less than 7 days ago are declined." */
export function sentenceOf(rule: Pick<RuleRow, 'kind' | 'action' | 'appliesTo' | 'parameters'>): string {
  const kind = kindOf(rule.kind);
  const values = kind?.schema.safeParse(rule.parameters).data;
  if (!kind || !values)
    return 'This rule cannot be read: its plugin may be gone. While it is active, no payment gets a verdict, and all wait.';
  const judged = rule.appliesTo.filter((type) => type === (kind.onlyFor ?? type));
  const types = new Intl.ListFormat('en').format(
    judged.map((type, index) => `${index ? type.toLowerCase() : type}s`),
  );
  const terms = kind.sentence(values);
  if (judged.join() === 'Deposit') return `${types} ${terms} go to Suspense.`;
  const ofDeposits = judged.includes('Deposit') ? ' Such a deposit goes to Suspense.' : '';
  return `${types} ${terms} are ${rule.action === 'Review' ? 'held for review' : 'declined'}.${ofDeposits}`;
}
