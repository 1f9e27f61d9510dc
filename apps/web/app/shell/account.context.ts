import { createContext, use } from 'react';
import type { Schemas } from '../../shared';

export interface Account {
  customer: Schemas['Customer'];
  /** Oldest first, and kept up to date. */
  wallets: Schemas['Wallet'][];
  canWithdraw: boolean;
  /** The currencies that can be exchanged for each other: none while exchange is off. */
  exchangeable: string[];
}

export const CUSTOMER_KEY = ['customer'];
export const WALLETS_KEY = ['wallets'];
/** Queries below this key are read again whenever a balance changes. */
export const MONEY_KEY = 'money';

export const AccountContext = createContext<Account | undefined>(undefined);

export function useAccount(): Account {
  const account = use(AccountContext);
  if (!account) throw new Error('This screen belongs below the CustomerGate.');
  return account;
}
