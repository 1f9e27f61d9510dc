import { z } from 'zod';
import { bankAccountFields } from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { balance, day, shownDay } from '../bank.fields';
import type { AccountRow, Closing } from '../bank.tables';
import { referenceOf } from '../top-ups/reference.rules';

const column = field.text(200);

function charsetOf(name: string): string | undefined {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return undefined;
  }
}

const csv = z
  .strictObject({
    date: column,
    amount: column.optional(),
    credit: column.optional(),
    debit: column.optional(),
    texts: z.array(column).max(10).default([]),
    reference: column.optional(),
    payerName: column.optional(),
    payerAccount: column.optional(),
    balance: column.optional(),
    charset: field.reading(charsetOf, 'must name a character set, such as UTF-8 or windows-1252').optional(),
    dateOrder: field.choice(['DMY', 'MDY']).optional(),
  })
  .refine(({ amount, credit, debit }) => (amount ? !credit && !debit : credit && debit), {
    path: ['amount'],
    error: 'must be given, or else both credit and debit',
  })
  .meta({ description: "The names of the columns in the bank's CSV files." });

const code = field.text(34).overwrite((text) => text.replace(/[\s-]/g, '').toUpperCase());

const terms = z.strictObject({
  name: field.text(100),
  currency: field.currency,
  holderName: field.name(1, 70),
  iban: bankAccountFields.iban.nullish(),
  accountNumber: code.nullish(),
  bic: bankAccountFields.bic.nullish(),
  routingNumber: code.nullish(),
  openingDate: day,
  openingBalance: balance.meta({ description: 'At the start of `openingDate`.' }),
  takesTopUps: z.boolean().optional(),
  paysOut: z.boolean().meta({ description: 'Only for EUR, and with an IBAN.' }).optional(),
  csv: csv.nullish(),
});

const INPUT_EXAMPLE = {
  name: 'Safeguarding account',
  currency: 'EUR',
  holderName: 'Example Wallet Ltd',
  iban: 'DE89370400440532013000',
  openingDate: '2026-01-01',
  openingBalance: '0.00',
  takesTopUps: true,
  paysOut: true,
};

export class BankAccountCreationDto extends createZodDto(
  terms.meta({ id: 'BankAccountCreation', example: INPUT_EXAMPLE }),
) {}

export class BankAccountChangeDto extends createZodDto(
  terms
    .partial()
    .extend({ version: field.version })
    .meta({ id: 'BankAccountChange', example: { name: 'Main account' } }),
) {}

const details = {
  currency: z.string(),
  holderName: z.string(),
  iban: z.string().nullable(),
  accountNumber: z.string().nullable(),
  bic: z.string().nullable(),
  routingNumber: z.string().nullable(),
};

const optional = z.string().optional();
const account = z
  .object({
    id: shown.id,
    status: z.enum(['InReview', 'Active', 'Rejected']),
    name: z.string(),
    ...details,
    openingDate: shownDay,
    openingBalance: z.string(),
    takesTopUps: z.boolean(),
    paysOut: z.boolean(),
    csv: z
      .object({
        date: z.string(),
        amount: optional,
        credit: optional,
        debit: optional,
        texts: z.array(z.string()),
        reference: optional,
        payerName: optional,
        payerAccount: optional,
        balance: optional,
        charset: optional,
        dateOrder: z.enum(['DMY', 'MDY']).optional(),
      })
      .nullable(),
    closingDate: shownDay.nullable().meta({ description: 'Of its latest statement, if it has one.' }),
    closingBalance: z.string().nullable(),
    waitingChange: z
      .object({ ...details, takesTopUps: z.boolean() })
      .partial()
      .nullable()
      .meta({ description: 'What customers will be shown once a second officer has approved.' }),
    requestedBy: z.string().nullable().meta({ description: 'The login id of whoever asked for what waits.' }),
    createdAt: shown.time,
    version: shown.version,
  })
  .meta({
    id: 'BankAccount',
    example: {
      id: '019b3a51-6e27-7d93-84f0-c15b2a9e7d46',
      status: 'Active',
      ...INPUT_EXAMPLE,
      accountNumber: null,
      bic: null,
      routingNumber: null,
      csv: null,
      closingDate: '2026-01-30',
      closingBalance: '1250.00',
      waitingChange: null,
      requestedBy: null,
      createdAt: '2026-01-01T09:30:00.000Z',
      version: 2,
    },
  });
export class BankAccountDto extends createZodDto(account) {}
export class BankAccountPageDto extends createZodDto(pageOf(account)) {}
export class BankAccountsQuery extends createZodDto(z.strictObject(pageFields(field.id))) {}

export class TopUpQuery extends createZodDto(z.strictObject({ currency: field.currency })) {}

export class TopUpDto extends createZodDto(
  z
    .object({
      ...details,
      reference: z.string().meta({ description: "The customer's own, after ISO 11649." }),
    })
    .meta({
      id: 'TopUp',
      example: {
        currency: 'EUR',
        holderName: INPUT_EXAMPLE.holderName,
        iban: INPUT_EXAMPLE.iban,
        accountNumber: null,
        bic: null,
        routingNumber: null,
        reference: referenceOf('48291736'),
      },
    }),
) {}

export class BankCurrencyPageDto extends createZodDto(
  pageOf(
    z
      .object({
        currency: z.string(),
        takesTopUps: z.boolean(),
        paysOut: z.boolean().meta({ description: 'A withdrawal should give an `account`.' }),
      })
      .meta({ id: 'BankCurrency', example: { currency: 'EUR', takesTopUps: true, paysOut: true } }),
  ),
) {}

export function toAccount(row: AccountRow, closing?: Closing): BankAccountDto {
  const { openingMinor, createdAt, ...same } = row;
  return {
    ...same,
    openingBalance: formatAmount(openingMinor, row.currency),
    closingDate: closing?.closingDate ?? null,
    closingBalance: closing ? formatAmount(closing.closingMinor, row.currency) : null,
    createdAt: createdAt.toISOString(),
  };
}
