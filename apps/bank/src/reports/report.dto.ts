import { z } from 'zod';
import { createZodDto, field, fileFormat, formatField, pageFields, pageOf, shown } from '@app/platform';
import { shownDay, signedAmount } from '../bank.fields';

const amount = (description: string): z.ZodString => z.string().meta({ description });

const items = z
  .object({
    total: signedAmount,
    count: shown.integer,
    items: z
      .array(
        z.object({
          id: shown.id.meta({ description: 'Of the line, or of the transaction.' }),
          date: shownDay,
          amount: signedAmount,
          type: z.string().meta({ description: "`Line` or `Opening`, or the transaction's type." }),
          reference: z.string().nullable(),
        }),
      )
      .meta({ description: 'The oldest 1,000.' }),
  })
  .meta({ id: 'BankReportItems', example: { total: '0.00', count: 0, items: [] } });

const NONE = { total: '0.00', count: 0, items: [] };

const figures = {
  currency: z.string(),
  at: shown.time.meta({ description: 'The moment of the books.' }),
  accounts: z.array(
    z.object({
      id: shown.id,
      name: z.string(),
      closingDate: shownDay
        .nullable()
        .meta({ description: 'With no statement yet, the opening balance counts.' }),
      closingBalance: z.string(),
    }),
  ),
  bank: amount("The accounts' closing balances."),
  books: amount('What the books say is at the bank: minus `Settlement`.'),
  onlyAtBank: items,
  onlyInBooks: items,
  unexplained: amount('`(bank - onlyAtBank) - (books - onlyInBooks)`. It is 0, or the records are damaged.'),
  owed: amount(
    'Positive balances, unassigned credits in `Suspense`, and open credit lines that do not seem to be in the books.',
  ),
  debts: amount('What customers owe. It never lowers `owed`.'),
  surplus: amount('`bank`, less the debits in `onlyInBooks`, less `owed`. Below zero it is a shortfall.'),
  exchange: amount(
    'The position in this currency, which is part of `surplus`. Below zero, customers have bought more of it than they sold.',
  ),
  inTransit: amount('The credits in `onlyInBooks` from the last 5 days. Only a shortfall beyond it alerts.'),
};

const example = {
  currency: 'EUR',
  at: '2026-01-31T09:30:00.000Z',
  accounts: [
    {
      id: '019b3a51-6e27-7d93-84f0-c15b2a9e7d46',
      name: 'Safeguarding account',
      closingDate: '2026-01-30',
      closingBalance: '1250.00',
    },
  ],
  bank: '1250.00',
  books: '1250.00',
  onlyAtBank: NONE,
  onlyInBooks: NONE,
  unexplained: '0.00',
  owed: '1200.00',
  debts: '0.00',
  surplus: '50.00',
  exchange: '0.00',
  inTransit: '0.00',
};

export type Report = z.output<z.ZodObject<typeof figures>>;
export class BankReportDto extends createZodDto(z.object(figures).meta({ id: 'BankReport', example })) {}

const signed = z
  .object({
    id: shown.id,
    ...figures,
    note: z.string().nullable(),
    signedBy: z.string().meta({ description: 'A login id.' }),
  })
  .meta({
    id: 'SignedBankReport',
    example: {
      id: '019b3a55-0b13-7f28-a6c9-4d1e7b3a8c52',
      ...example,
      note: 'All lines are booked',
      signedBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
    },
  });
export class SignedBankReportDto extends createZodDto(signed) {}
export class SignedBankReportPageDto extends createZodDto(pageOf(signed)) {}

export class ReportQuery extends createZodDto(
  z.strictObject({ currency: field.currency, format: formatField('export') }),
) {}
export class ReportExportQuery extends createZodDto(
  z.strictObject({ currency: field.currency, format: fileFormat }),
) {}
export class SignedReportsQuery extends createZodDto(
  z.strictObject({ ...pageFields(field.id), currency: field.currency.optional() }),
) {}

export class SignOffDto extends createZodDto(
  z
    .strictObject({ currency: field.currency, note: field.optionalText })
    .meta({ id: 'BankSignOff', example: { currency: 'EUR', note: 'All lines are booked' } }),
) {}
