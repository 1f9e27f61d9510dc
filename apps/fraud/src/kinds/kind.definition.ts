import { z } from 'zod';
import type { Payment } from '@app/contracts';
import { formatAmount, parseAmountOrZero } from '@app/money';
import { issue, toMinor } from '@app/platform';
import type { RuleField } from './kind.fields';

export type { Payment };

/** With the customer's full name, and that of a customer who receives it as `other.name`. An erased one has none. */
export type NamedPayment = Payment & { customer: { name: string | null } };

export interface Totals {
  count: bigint;
  amountMinor: bigint;
}

/** What the customer has already sent, or for deposits received, in the payment's currency, within a window that ends now. */
export type Sent = (windowMs: number) => Totals;

interface LocalCondition {
  fires: (payment: Payment, sent: Sent) => boolean;
  /** The window that `fires` will ask `sent` about. */
  windowMs?: number;
}

export interface AskingCondition {
  /** Whether it fires, as an outside service says. `signal` aborts after 3 seconds. Any failure leaves this payment waiting. */
  asks: (payment: NamedPayment, signal: AbortSignal) => Promise<boolean>;
  /** The payments to ask about. By default, all that the rule applies to. */
  concerns?: (payment: Payment) => boolean;
}

export type Condition = LocalCondition | AskingCondition;

type Fields = Record<string, RuleField>;
type Stored<Value> = Value extends Date ? string : Value extends undefined ? null : Value;
type ValuesOf<Own extends Fields> = { [Name in keyof Own]: Stored<z.output<Own[Name]['schema']>> };

interface Definition<Own extends Fields = Fields, Values = Record<string, unknown>> {
  /** It is stored with each rule, and so can never change. */
  name: string;
  title: string;
  about: string;
  /** In the order of the console's form. */
  fields: Own;
  /** Optional fields of which at least one must be set. */
  needsOneOf?: string[];
  /** The one type on which it can fire. */
  onlyFor?: Payment['type'];
  /** The middle of "Transfers ... are declined." */
  sentence: (rule: Values) => string;
  /** Called once for each rule, when the rules change. */
  condition: (rule: Values) => Condition;
}

export interface RuleKind extends Definition {
  /** Checks a rule's own fields, and yields them as they are stored and shown. */
  schema: z.ZodType<Record<string, unknown>>;
}

export function defineRuleKind<Own extends Fields>(definition: Definition<Own, ValuesOf<Own>>): RuleKind {
  const fields = Object.entries(definition.fields);
  const shape = Object.fromEntries(fields.map(([name, { schema }]) => [name, schema]));
  const schema = z.strictObject(shape).transform((typed, context) => {
    const [first, ...others] = definition.needsOneOf ?? [];
    if (first && [first, ...others].every((name) => (typed[name] ?? null) === null)) {
      const missing = issue('one_required', `or ${others.join(' or ')} is required`, { others });
      context.addIssue({ code: 'custom', path: [first], ...missing });
    }
    const stored = fields.flatMap(([name, { input }]): [string, unknown][] => {
      const value = typed[name] ?? null;
      if (value === null) return input === 'choice' ? [] : [[name, input === 'timeZone' ? 'UTC' : null]];
      if (input !== 'amount') return [[name, value instanceof Date ? value.toISOString() : value]];
      const currency = typed.currency as string;
      const minor = toMinor(value as string, currency, context, name, parseAmountOrZero);
      return [[name, typeof minor === 'bigint' ? formatAmount(minor, currency) : value]];
    });
    return Object.fromEntries(stored);
  });
  return { ...(definition as object as Definition), schema };
}
