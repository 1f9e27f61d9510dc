import { Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Amount, isZero, type Schemas, StatusBadge } from '../../shared';
import { HeadlineAmount } from '../kit/fact.views';
import { difference } from '../payments/sum.rules';

export function BalanceCard({
  wallet,
  children,
}: {
  wallet: Schemas['Wallet'];
  children?: ReactNode;
}): ReactElement {
  const { currency, balance, availableBalance, status } = wallet;
  const held = difference(balance, availableBalance, currency);
  return (
    <div className="balance">
      <Group justify="space-between" mb={4}>
        <Text size="sm" fw={500}>
          Available in {currency}
        </Text>
        {status !== 'Active' && <StatusBadge status={status} />}
      </Group>
      <div aria-live="polite" aria-atomic>
        <HeadlineAmount value={availableBalance} currency={currency} />
      </div>
      {!isZero(held) && (
        <Text size="sm" mt={4}>
          <Amount value={held} currency={currency} /> more is on hold
        </Text>
      )}
      {status === 'Frozen' && (
        <Text size="sm" mt={4}>
          This wallet is frozen. Contact support to use it again.
        </Text>
      )}
      {children}
    </div>
  );
}
