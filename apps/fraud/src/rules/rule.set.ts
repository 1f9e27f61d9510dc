import type { Judgement } from '@app/contracts';
import type { RuleRow } from '../fraud.tables';
import { type Condition, KINDS, type Sent, type Transfer } from './rule.kinds';

const APPROVE: Judgement = { verdict: 'Approve', ruleId: null };

/** Active rules, ready to judge. */
export class RuleSet {
  /** The windows that `judge` will ask about. */
  readonly windowsMs: number[];
  private readonly rules: (Condition & { judgement: Judgement })[];

  /** Of the rules that fire, a `Decline` wins, and then the first in `rows`. */
  constructor(rows: Pick<RuleRow, 'id' | 'kind' | 'action' | 'parameters'>[]) {
    this.rules = rows
      .toSorted((a, b) => Number(a.action === 'Review') - Number(b.action === 'Review'))
      .map((row) => ({
        ...KINDS[row.kind].conditionOf(row.parameters),
        judgement: { verdict: row.action, ruleId: row.id },
      }));
    this.windowsMs = [...new Set(this.rules.flatMap((rule) => rule.windowMs ?? []))];
  }

  judge(transfer: Transfer, sent: Sent): Judgement {
    return this.rules.find((rule) => rule.fires(transfer, sent))?.judgement ?? APPROVE;
  }
}
