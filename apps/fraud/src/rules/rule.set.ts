import type { CheckedType, Judgement } from '@app/contracts';
import { Unavailable } from '@app/platform';
import { messageOf } from '@app/security';
import type { RuleRow } from '../fraud.tables';
import type { Condition, Totals, Transfer } from '../kinds/kind.definition';
import { kindOf } from '../kinds/kind.list';

const APPROVE: Judgement = { verdict: 'Approve', ruleId: null };

export type StoredRule = Pick<RuleRow, 'id' | 'kind' | 'action' | 'parameters' | 'appliesTo'>;

/** Active rules, ready to judge. */
export class RuleSet {
  /** The windows that `judge` will ask about. */
  readonly windowsMs: number[];
  /** Whether a rule counts transfers and withdrawals together. */
  readonly mixesTypes: boolean;
  private readonly rules: (Condition & { judgement: Judgement; appliesTo: CheckedType[] })[];

  /** Of the rules that fire, a `Decline` wins, and then the first in `rows`. */
  constructor(rows: StoredRule[]) {
    this.rules = rows
      .toSorted((a, b) => Number(a.action === 'Review') - Number(b.action === 'Review'))
      .map((row) => ({
        ...conditionOf(row),
        appliesTo: row.appliesTo,
        judgement: { verdict: row.action, ruleId: row.id },
      }));
    this.windowsMs = [...new Set(this.rules.flatMap((rule) => rule.windowMs ?? []))];
    this.mixesTypes = this.rules.some(
      ({ windowMs, appliesTo }) => windowMs !== undefined && appliesTo.length > 1,
    );
  }

  /** A rule counts what it applies to. `sent` gives the sender's totals of those types in a window. */
  judge(transfer: Transfer, sent: (types: CheckedType[], windowMs: number) => Totals): Judgement {
    const fired = this.rules.find(({ appliesTo, fires, judgement }) => {
      try {
        return appliesTo.includes(transfer.type) && fires(transfer, (windowMs) => sent(appliesTo, windowMs));
      } catch (error) {
        throw new Error(`fraud rule ${judgement.ruleId} failed: ${messageOf(error)}`, { cause: error });
      }
    });
    return fired?.judgement ?? APPROVE;
  }
}

/** A rule that a later version or a hand wrote is checked like a new one: half understood, it might never fire. */
function conditionOf({ id, kind: name, parameters }: StoredRule): Condition {
  const kind = kindOf(name);
  const checked = kind?.schema.safeParse(parameters).data;
  if (kind && checked) return kind.condition(checked);
  const fault = kind ? `its fields are not those of a ${name} rule` : `its kind ${name} is unknown`;
  throw new Unavailable({ cause: `fraud rule ${id} cannot be read, since ${fault}: deactivate it` });
}
