import { z } from 'zod';
import { POSTING_STATES, SYSTEM_ACCOUNTS } from '@app/contracts';
import { createZodDto, field, shown } from '@app/platform';

export class LegsQuery extends createZodDto(z.strictObject({ transactionId: field.id })) {}

const walletLeg = {
  walletId: '019b3a4e-11a2-7b30-9c55-2f7d8e1a4b06',
  customerId: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57',
  account: null,
  currency: 'USD',
  amount: '100.00',
};

const leg = z
  .object({
    walletId: shown.id.nullable(),
    customerId: shown.id.nullable(),
    account: z.enum(SYSTEM_ACCOUNTS).nullable(),
    currency: z.string(),
    amount: z.string().meta({ description: 'Negative for a debit.' }),
  })
  .meta({ id: 'LedgerLeg', example: walletLeg });

export class LegsDto extends createZodDto(
  z
    .object({
      state: z
        .enum(POSTING_STATES)
        .nullable()
        .meta({ description: '`null` if the transaction has not reached the ledger.' }),
      items: z.array(leg),
    })
    .meta({
      id: 'LedgerLegs',
      example: {
        state: 'Posted',
        items: [
          { walletId: null, customerId: null, account: 'Settlement', currency: 'USD', amount: '-100.00' },
          walletLeg,
        ],
      },
    }),
) {}
