import { type RawBuilder, sql } from 'kysely';
import { TRANSACTION_TYPES } from '@app/contracts';
import { ADJUSTMENT } from './adjustments/adjustment.kind';
import { ASSIGNMENT } from './assignments/assignment.kind';
import { DEPOSIT } from './deposits/deposit.kind';
import { PAYOUT } from './payouts/payout.kind';
import { BANK_REVERSAL, REVERSAL } from './reversals/reversal.kind';
import type { Kind } from './transaction.intent';
import type { Intent } from './transaction.tables';
import { TRANSFER } from './transfers/transfer.kind';
import { WITHDRAWAL } from './withdrawals/withdrawal.kind';

/** Each type's plain kind, and the one with `markedBy` if it has two. A type that is missing does not compile. */
const KINDS: Record<Intent['type'], { plain: Kind<Intent>; marked?: Kind<Intent> }> = {
  Transfer: { plain: TRANSFER },
  Deposit: { plain: DEPOSIT },
  Withdrawal: { plain: WITHDRAWAL, marked: PAYOUT },
  Reversal: { plain: REVERSAL, marked: BANK_REVERSAL },
  Adjustment: { plain: ADJUSTMENT },
  Assignment: { plain: ASSIGNMENT },
};

export function kindOf(intent: Intent): Kind<Intent> {
  const { plain, marked } = KINDS[intent.type];
  return marked?.markedBy && intent[marked.markedBy] !== null ? marked : plain;
}

/** The SQL condition that a row is of a kind with this trait. It tells kinds apart as `kindOf` does. */
export function hasTrait(trait: keyof Kind): RawBuilder<boolean> {
  const cases = TRANSACTION_TYPES.flatMap((type) => {
    const { plain, marked = plain } = KINDS[type];
    const isOfType = sql`type = ${sql.lit(type)}`;
    if (!marked.markedBy || !plain[trait] === !marked[trait]) return plain[trait] ? [isOfType] : [];
    return [
      sql`${isOfType} and ${sql.ref(marked.markedBy)} ${plain[trait] ? sql`is null` : sql`is not null`}`,
    ];
  });
  return sql`(${sql.join(cases, sql` or `)})`;
}

export const DISCREET_TYPES = TRANSACTION_TYPES.filter((type) => KINDS[type].plain.isDiscreet);
