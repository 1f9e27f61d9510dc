import { amountOf, amountProblem, amountText, ApiProblem } from '../../shared';
import { timeProblem } from '../kit';
import type { KindField, Rule, RuleKind, Terms } from './rule.words';

export const SECONDS_IN = { day: 86_400, hour: 3_600, minute: 60, second: 1 };
type Unit = keyof typeof SECONDS_IN;

/** A rule as it is typed. The kinds' own fields are text under the API's names, and a period has a unit beside it. */
export type Draft = Pick<Rule, 'kind' | 'action' | 'appliesTo'> & Record<string, string | string[]>;

export const unitName = ({ name }: KindField): string => `${name}Unit`;
export const textOf = (draft: Draft, name: string): string => String(draft[name] ?? '').trim();

function typedOf(field: KindField, value?: string | number | null): Record<string, string> {
  const { name, input } = field;
  if (input === 'period') {
    const seconds = Number(value ?? SECONDS_IN.day);
    const [unit, size] = Object.entries(SECONDS_IN).find(([, each]) => seconds % each === 0) ?? ['second', 1];
    return { [name]: String(seconds / size), [unitName(field)]: unit };
  }
  const usual: Partial<Record<typeof input, string>> = {
    firstHour: '0',
    lastHour: '5',
    timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
  const text = String(value ?? usual[input] ?? '');
  return { [name]: input === 'amount' ? amountText(text) : text };
}

/** Only a withdrawal has a destination. */
const usualTypesOf = ({ name }: RuleKind): Rule['appliesTo'] =>
  name === 'NewDestination' ? ['Withdrawal'] : ['Transfer', 'Withdrawal'];

export function draftOf(rule: Partial<Rule>, kind: RuleKind): Draft {
  const values = rule as Record<string, string | number | null>;
  const typed = kind.fields.flatMap((field) => Object.entries(typedOf(field, values[field.name])));
  return {
    ...Object.fromEntries(typed),
    // The API's types list only the kinds that are built in.
    kind: kind.name as Rule['kind'],
    action: rule.action ?? 'Review',
    appliesTo: rule.appliesTo ?? usualTypesOf(kind),
    description: rule.description ?? '',
  };
}

/** Two kinds may mean different things by one name, so what was typed is kept only for a field that both have. */
export function withKind(draft: Draft, from: RuleKind, to: RuleKind): Draft {
  const { action } = draft;
  const appliesTo = String(usualTypesOf(from)) === String(usualTypesOf(to)) ? draft.appliesTo : undefined;
  const shared = to.fields.filter((field) =>
    from.fields.some((each) => JSON.stringify(each) === JSON.stringify(field)),
  );
  const kept = shared
    .flatMap((field) => Object.keys(typedOf(field)))
    .map((name) => [name, textOf(draft, name)] as const);
  return {
    ...draftOf({ action, appliesTo, description: textOf(draft, 'description') }, to),
    ...Object.fromEntries(kept),
  };
}

const isCount = ({ input }: KindField): boolean =>
  ['integer', 'period', 'firstHour', 'lastHour'].includes(input);

/** The server checks the rest, such as ranges. */
function problemOf(draft: Draft, field: KindField, { fields, needsOneOf }: RuleKind): string | null {
  const text = textOf(draft, field.name);
  const currency = textOf(draft, 'currency');
  if (field.name === needsOneOf[0] && needsOneOf.every((name) => !textOf(draft, name))) {
    const labels = fields.filter(({ name }) => needsOneOf.includes(name)).map(({ label }) => `“${label}”`);
    return `Fill in ${labels.join(' or ')}.`;
  }
  if (!text && field.isOptional) return null;
  if (field.input === 'amount')
    return currency ? amountProblem(text, currency, { allowZero: true }) : 'Choose a currency for it.';
  if (field.input === 'time') return timeProblem(text);
  if (isCount(field)) return /^-?\d+$/.test(text) ? null : 'Enter a whole number.';
  if (text) return null;
  return field.input === 'text' ? 'Fill this in.' : 'Choose one.';
}

export function problemsOf(draft: Draft, kind: RuleKind): Record<string, string | null> {
  return {
    ...Object.fromEntries(kind.fields.map((field) => [field.name, problemOf(draft, field, kind)])),
    appliesTo: draft.appliesTo.length > 0 ? null : 'Choose at least one.',
  };
}

function valueOf(draft: Draft, field: KindField): string | number | null {
  const text = textOf(draft, field.name);
  if (!text) return null;
  if (field.input === 'amount') return amountOf(text, textOf(draft, 'currency'));
  if (field.input === 'period') return Number(text) * SECONDS_IN[draft[unitName(field)] as Unit];
  return isCount(field) ? Number(text) : text;
}

/** Of a draft that has no problems. */
export function termsOf(draft: Draft, { fields }: RuleKind): Terms {
  const { kind, action, appliesTo } = draft;
  const own = Object.fromEntries(fields.map((field) => [field.name, valueOf(draft, field)]));
  return { ...own, kind, action, appliesTo, description: textOf(draft, 'description') || null };
}

/** The server gives a period's range in seconds, and the form has it in the unit that was chosen. */
export function inTypedUnits(error: unknown, draft: Draft, { fields }: RuleKind): unknown {
  if (!(error instanceof ApiProblem) || error.errors.length === 0) return error;
  const errors = error.errors.map((fault) => {
    const period = fields.find(({ name, input }) => name === fault.field && input === 'period');
    if (!period || fault.code !== 'out_of_range') return fault;
    const size = SECONDS_IN[draft[unitName(period)] as Unit];
    const { min, max } = fault.values as Record<'min' | 'max', number>;
    return { ...fault, values: { min: Math.ceil(min / size), max: Math.floor(max / size) } };
  });
  return new ApiProblem(error.status, { errors });
}
