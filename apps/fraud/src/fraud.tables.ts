import type { Generated, Selectable } from 'kysely';
import type { CheckedType, Judgement } from '@app/contracts';

export const RULE_ACTIONS = ['Decline', 'Review'] as const;

export interface FraudTables {
  'fraud.rules': {
    id: string;
    kind: string;
    action: (typeof RULE_ACTIONS)[number];
    isActive: boolean;
    appliesTo: CheckedType[];
    description: string | null;
    /** The fields of its kind, spelled as the API gives them out. */
    parameters: Record<string, unknown>;
    revision: Generated<number>;
    createdAt: Date;
  };
}

export type RuleRow = Selectable<FraudTables['fraud.rules']>;

export interface CheckRow extends Judgement {
  transactionId: string;
  senderId: string;
  amountMinor: bigint;
  currency: string;
  type: CheckedType;
  checkedAtMs: number;
  runningCount: bigint | null;
  runningAmountMinor: bigint | null;
}
