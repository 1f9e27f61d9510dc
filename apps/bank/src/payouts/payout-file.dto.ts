import { z } from 'zod';
import { SEPA_CURRENCY } from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import type { PayoutFileRow } from '../bank.tables';

const ACCOUNT_ID = '019b3a51-6e27-7d93-84f0-c15b2a9e7d46';

const file = z
  .object({
    id: shown.id.meta({ description: 'Without its dashes, it is the id in the file.' }),
    accountId: shown.id,
    status: z
      .enum(['Making', 'Ready', 'Fetched', 'Empty'])
      .meta({ description: '`Empty`: none of its withdrawals is left to pay.' }),
    currency: z.string(),
    count: shown.integer.meta({ description: 'One that has ended before the first download is left out.' }),
    total: z.string(),
    transactionIds: z.array(shown.id),
    fetches: z
      .array(z.object({ fetchedBy: z.string(), fetchedAt: shown.time }))
      .meta({ description: 'Who has downloaded it, by login id.' }),
    createdBy: z.string(),
    createdAt: shown.time,
  })
  .meta({
    id: 'PayoutFile',
    example: {
      id: '019b3a54-88a2-7c61-b7d4-2a5e8c0f3d19',
      accountId: ACCOUNT_ID,
      status: 'Ready',
      currency: 'EUR',
      count: 1,
      total: '50.00',
      transactionIds: ['019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71'],
      fetches: [],
      createdBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });
export class PayoutFileDto extends createZodDto(file) {}
export class PayoutFilePageDto extends createZodDto(pageOf(file)) {}
export class PayoutFilesQuery extends createZodDto(z.strictObject(pageFields(field.id))) {}

export class PayoutFileCreationDto extends createZodDto(
  z
    .strictObject({ accountId: field.id })
    .meta({ id: 'PayoutFileCreation', example: { accountId: ACCOUNT_ID } }),
) {}

export function toPayoutFile({
  id,
  accountId,
  status,
  payouts,
  fetches,
  createdBy,
  createdAt,
}: Omit<PayoutFileRow, 'content'>): PayoutFileDto {
  return {
    id,
    accountId,
    status,
    currency: SEPA_CURRENCY,
    count: payouts.length,
    total: formatAmount(
      payouts.reduce((sum, { amountMinor }) => sum + BigInt(amountMinor), 0n),
      SEPA_CURRENCY,
    ),
    transactionIds: payouts.map((payout) => payout.id),
    fetches,
    createdBy,
    createdAt: createdAt.toISOString(),
  };
}
