import type { Wallet } from '../wallets/wallet.columns';

/** What weighs on a decision about the money of whoever has these wallets. */
export function troublesOf(wallets: Wallet[]): ('Restricted' | 'In debt')[] {
  const troubles = [
    wallets.some(({ status }) => status === 'Frozen') && ('Restricted' as const),
    wallets.some(({ availableBalance }) => availableBalance.startsWith('-')) && ('In debt' as const),
  ];
  return troubles.filter((trouble) => trouble !== false);
}
