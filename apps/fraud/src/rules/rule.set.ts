import { ASK_ALONE, type CheckedType, type Judgement, type OrAlone, type Payment } from '@app/contracts';
import { Unavailable } from '@app/platform';
import { messageOf } from '@app/security';
import type { RuleRow } from '../fraud.tables';
import type { AskingCondition, Condition, Totals } from '../kinds/kind.definition';
import { kindOf } from '../kinds/kind.list';

const APPROVE: Judgement = { verdict: 'Approve', ruleId: null };

export type StoredRule = Pick<RuleRow, 'id' | 'kind' | 'action' | 'parameters' | 'appliesTo' | 'revision'>;

/** What outside services have said of one payment, by the `key` of each rule. */
export type Answers = ReadonlyMap<string, boolean>;

export interface ReadyRule<Own = Condition> {
  /** An answer counts only for the rule as it was when it asked. */
  key: string;
  condition: Own;
  appliesTo: CheckedType[];
  /** With one, it looks at no other. */
  currency: unknown;
  judgement: Judgement;
}

const applies = ({ appliesTo, currency }: ReadyRule, payment: Payment): boolean =>
  appliesTo.includes(payment.type) && (currency ?? payment.currency) === payment.currency;

const isAsking = (rule: ReadyRule): rule is ReadyRule<AskingCondition> => 'asks' in rule.condition;

const concerns = (condition: AskingCondition, payment: Payment): unknown =>
  !condition.concerns || condition.concerns(payment);

/** Active rules, ready to judge. */
export class RuleSet {
  /** The windows that `judge` will ask about. */
  readonly windowsMs: number[];
  private readonly rules: ReadyRule[];
  private readonly counting: ReadyRule[];

  /** Of the rules that fire, a `Decline` wins, then one that asks nobody, and then the first in `rows`. */
  constructor(rows: StoredRule[]) {
    const rankOf = (rule: ReadyRule): number =>
      (rule.judgement.verdict === 'Review' ? 2 : 0) + Number(isAsking(rule));
    this.rules = rows
      .map((row) => ({
        key: `${row.id} ${row.revision}`,
        condition: conditionOf(row),
        appliesTo: row.appliesTo,
        currency: kindOf(row.kind)?.fields.currency?.input === 'currency' ? row.parameters.currency : null,
        judgement: { verdict: row.action, ruleId: row.id },
      }))
      .sort((one, other) => rankOf(one) - rankOf(other));
    const windowOf = ({ condition }: ReadyRule): number | undefined =>
      'asks' in condition ? undefined : condition.windowMs;
    this.counting = this.rules.filter((rule) => windowOf(rule) !== undefined);
    this.windowsMs = [...new Set(this.rules.flatMap((rule) => windowOf(rule) ?? []))];
  }

  /** The types whose totals `judge` will ask about for a payment of this one. */
  countedWith(type: CheckedType): CheckedType[] {
    return [
      ...new Set([
        type,
        ...this.counting.flatMap(({ appliesTo }) => (appliesTo.includes(type) ? appliesTo : [])),
      ]),
    ];
  }

  askingAbout(payment: Payment): ReadyRule<AskingCondition>[] {
    return this.rules
      .filter(isAsking)
      .filter((rule) => applies(rule, payment) && saidBy(rule, () => concerns(rule.condition, payment)));
  }

  /** A rule counts what it applies to. `sent` gives the customer's totals of those types in a window. */
  judge(
    payment: Payment,
    sent: (types: CheckedType[], windowMs: number) => Totals,
    answers?: Answers,
  ): OrAlone {
    for (const rule of this.rules) {
      const { condition, appliesTo } = rule;
      if (!applies(rule, payment)) continue;
      const fires =
        'asks' in condition
          ? saidBy(rule, () => concerns(condition, payment)) && answers?.get(rule.key)
          : saidBy(rule, () => condition.fires(payment, (windowMs) => sent(appliesTo, windowMs)));
      if (fires === undefined) return ASK_ALONE;
      if (fires) return rule.judgement;
    }
    return APPROVE;
  }
}

/** A plugin may be plain JavaScript, where a promise would pass for "yes", and a forgotten `return` for "no". */
function saidBy({ judgement }: ReadyRule, test: () => unknown): boolean {
  try {
    return yesOrNo(test());
  } catch (error) {
    throw new Error(`fraud rule ${judgement.ruleId} failed: ${messageOf(error)}`, { cause: error });
  }
}

export function yesOrNo(answer: unknown): boolean {
  if (typeof answer === 'boolean') return answer;
  throw new Error('it answered neither true nor false');
}

/** A rule that a later version or a hand wrote is checked like a new one: half understood, it might never fire. */
function conditionOf({ id, kind: name, parameters }: StoredRule): Condition {
  const kind = kindOf(name);
  const checked = kind?.schema.safeParse(parameters).data;
  if (kind && checked) return kind.condition(checked);
  const fault = kind ? `its fields are not those of a ${name} rule` : `its kind ${name} is unknown`;
  throw new Unavailable({ cause: `fraud rule ${id} cannot be read, since ${fault}: deactivate it` });
}
