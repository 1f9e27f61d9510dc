import { field, type SettingsOf } from '@app/platform';
import { setting } from '@app/security';

export const walletSettings = {
  Wallet: {
    Currencies: setting
      .list(field.currency)
      .refine((codes): codes is [string, ...string[]] => codes.length > 0, 'must name a currency')
      .prefault('USD,EUR,TRY'),
  },
};

export type WalletSettings = SettingsOf<typeof walletSettings>;
