import { z } from 'zod';
import { WALLET_STATUSES, walletFields } from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, isoOf, type Listed, pageFields, pageOf } from '@app/platform';
import type { WalletRow } from '../wallet.tables';

const wallet = z.object(walletFields).meta({
  id: 'Wallet',
  example: {
    id: '019b3a4e-11a2-7b30-9c55-2f7d8e1a4b06',
    customerId: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57',
    currency: 'USD',
    balance: '87.50',
    availableBalance: '87.50',
    status: 'Active',
    createdAt: '2026-01-31T09:30:00.000Z',
  },
});

export class WalletDto extends createZodDto(wallet) {}
export class WalletPageDto extends createZodDto(pageOf(wallet)) {}

export class OpenWalletDto extends createZodDto(
  z.strictObject({ currency: field.currency }).meta({ id: 'OpenWallet', example: { currency: 'EUR' } }),
) {}

export class StaffOpenWalletDto extends createZodDto(
  z.strictObject({ customerId: field.id, currency: field.currency, reason: field.optionalText }).meta({
    id: 'StaffOpenWallet',
    example: { customerId: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57', currency: 'EUR' },
  }),
) {}

export class CurrenciesDto extends createZodDto(
  z.object({ items: z.array(z.string()) }).meta({ id: 'Currencies', example: { items: ['USD', 'EUR'] } }),
) {}

const ownWallets = z.strictObject({
  currency: field.currency.optional(),
  status: field.choice(WALLET_STATUSES).optional(),
  ...pageFields(field.id),
});
export class OwnWalletsQuery extends createZodDto(ownWallets) {}
export class WalletsQuery extends createZodDto(
  ownWallets.extend({
    id: field.id.optional(),
    customerId: field.id.optional(),
    inDebt: field
      .choice(['true', 'false'])
      .meta({ description: 'Those that are below zero, or below their holds.' })
      .optional(),
  }),
) {}

export const SHOWN_FIELDS = [
  'id',
  'customerId',
  'currency',
  'balanceMinor',
  'heldMinor',
  'status',
  'createdAt',
] as const;
export type ShownWallet = Pick<Listed<WalletRow>, (typeof SHOWN_FIELDS)[number]>;

export function toWallet(row: ShownWallet): WalletDto {
  return {
    id: row.id,
    customerId: row.customerId,
    currency: row.currency,
    balance: formatAmount(row.balanceMinor, row.currency),
    availableBalance: formatAmount(row.balanceMinor - row.heldMinor, row.currency),
    status: row.status,
    createdAt: isoOf(row.createdAt),
  };
}
