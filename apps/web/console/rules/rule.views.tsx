import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Rule } from './rule.words';

/** Money that a rule keeps from being sent could otherwise be withdrawn. */
export function OpenToWithdrawals({ rule }: { rule: Rule }): ReactNode {
  return !rule.appliesTo.includes('Withdrawal') && <Badge color="orange">Leaves withdrawals open</Badge>;
}
