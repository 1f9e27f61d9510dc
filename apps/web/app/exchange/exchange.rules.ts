import { exceeds } from '../payments/sum.rules';
import type { Account } from '../shell/account.context';

/** The currencies in which the customer can pay for an exchange, first those that they have money in. */
export function sellable({ wallets, exchangeable }: Account): { currency: string; hasMoney: boolean }[] {
  return wallets
    .filter(({ currency, status }) => status !== 'Closed' && exchangeable.includes(currency))
    .map(({ currency, status, availableBalance }) => ({
      currency,
      hasMoney: status === 'Active' && exceeds(availableBalance, '0'),
    }))
    .sort((one, other) => Number(other.hasMoney) - Number(one.hasMoney));
}

/** Also those that they have no wallet in, since the exchange opens it. */
export function buyable({ wallets, exchangeable }: Account): string[] {
  return exchangeable.filter(
    (currency) => !wallets.some((wallet) => wallet.currency === currency && wallet.status === 'Closed'),
  );
}

export function isInDebt({ wallets }: Account): boolean {
  return wallets.some(({ availableBalance }) => availableBalance.startsWith('-'));
}
