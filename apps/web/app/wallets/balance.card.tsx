import { Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Amount, isZero, rich, type Schemas, StatusBadge, t } from '../../shared';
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
          {t('wallets.availableInCurrency', { currency })}
        </Text>
        {status !== 'Active' && <StatusBadge status={status} />}
      </Group>
      <div aria-live="polite" aria-atomic>
        <HeadlineAmount value={availableBalance} currency={currency} />
      </div>
      {!isZero(held) && (
        <Text size="sm" mt={4}>
          {rich('wallets.amountMoreOnHold', { amount: <Amount value={held} currency={currency} /> })}
        </Text>
      )}
      {status === 'Frozen' && (
        <Text size="sm" mt={4}>
          {t('wallets.thisWalletFrozenContact')}
        </Text>
      )}
      {children}
    </div>
  );
}
