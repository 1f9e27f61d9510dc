import { z } from 'zod';
import { shown } from '@app/platform';

export const WALLET_STATUSES = ['Active', 'Frozen', 'Closed'] as const;
export type WalletStatus = (typeof WALLET_STATUSES)[number];

export const walletFields = {
  id: shown.id,
  customerId: shown.id,
  currency: z.string(),
  balance: z.string().meta({ description: 'Negative for a debt, which only a forced posting can make.' }),
  availableBalance: z
    .string()
    .meta({ description: 'The balance less what is held for a review or a payout.' }),
  status: z.enum(WALLET_STATUSES),
  createdAt: shown.time,
};
