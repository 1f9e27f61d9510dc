import { z } from 'zod';
import { SYSTEM_ACCOUNTS } from '@app/contracts';
import { createZodDto, field, fileFormat, formatField, pageFields } from '@app/platform';
import { period } from '../entries/entry.dto';
import type { SystemEntryRow } from '../wallet.tables';
import type { Place } from './account.statements';

export const ACCOUNT_NAMES = ['Customers', ...SYSTEM_ACCOUNTS] as const;

export class TrialBalanceDto extends createZodDto(
  z
    .object({
      items: z.array(
        z.object({
          name: z.enum(ACCOUNT_NAMES),
          currency: z.string(),
          balance: z.string(),
          owed: z
            .string()
            .meta({ description: 'Only for `Customers`: the sum of the balances above zero.' })
            .optional(),
          debts: z
            .string()
            .meta({
              description: 'Only for `Customers`: what those below zero lack. `balance` is `owed` less this.',
            })
            .optional(),
        }),
      ),
    })
    .meta({
      id: 'TrialBalance',
      example: {
        items: [
          { name: 'Customers', currency: 'USD', balance: '80.00', owed: '85.00', debts: '5.00' },
          { name: 'Settlement', currency: 'USD', balance: '-100.00' },
          { name: 'Fees', currency: 'USD', balance: '0.00' },
          { name: 'Suspense', currency: 'USD', balance: '20.00' },
          { name: 'Adjustments', currency: 'USD', balance: '0.00' },
        ],
      },
    }),
) {}

export class TrialBalanceQuery extends createZodDto(
  z.strictObject({
    at: field.endTime.meta({ description: 'A bare date means the end of that UTC day.' }).optional(),
  }),
) {}

export class AccountParam extends createZodDto(z.object({ name: field.choice(SYSTEM_ACCOUNTS) })) {}

const filters = period.extend({ currency: field.currency.optional() });

export type AccountFilters = z.output<typeof filters>;

export class AccountStatementQuery extends createZodDto(filters.extend({ format: fileFormat })) {}

export class AccountEntriesQuery extends createZodDto(
  filters.extend({
    format: formatField('statement'),
    ...pageFields(z.string().regex(/^\d{1,14}_[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/)),
  }),
) {}

export function cursorOf({ createdAt, transactionId }: SystemEntryRow): string {
  return `${createdAt.getTime()}_${transactionId}`;
}

export function placeOf(cursor: string): Place {
  const [timeMs, transactionId = ''] = cursor.split('_');
  return { time: new Date(Number(timeMs)), transactionId };
}
