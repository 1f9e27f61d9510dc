import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Rule } from './rule.words';

/** Money that a rule keeps from being sent could otherwise be withdrawn. */
export function OpenToWithdrawals({ rule }: { rule: Rule }): ReactNode {
  const isOpen = rule.appliesTo.includes('Transfer') && !rule.appliesTo.includes('Withdrawal');
  return isOpen && <Badge color="orange">Leaves withdrawals open</Badge>;
}
