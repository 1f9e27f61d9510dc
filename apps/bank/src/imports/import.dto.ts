import { z } from 'zod';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { day, shownDay } from '../bank.fields';
import { STATEMENT_STATUSES, type StatementRow } from '../bank.tables';

export class UploadQuery extends createZodDto(
  z.strictObject({
    dryRun: field
      .choice(['true', 'false'])
      .meta({ description: 'Says what would happen, and stores nothing.' })
      .optional(),
    closingBalance: z
      .string()
      .max(100)
      .meta({ description: 'With `closingDate`, for a CSV file that has no balance column.' })
      .optional(),
    closingDate: day.optional(),
    fileName: field.text(200).meta({ description: 'Only to show to staff.' }).optional(),
  }),
) {}

const count = shown.integer;

const statement = z
  .object({
    id: shown.id.nullable().meta({ description: 'A dry run has none.' }),
    accountId: shown.id,
    status: z.enum(STATEMENT_STATUSES).meta({
      description:
        '`InReview` waits for a second officer. `Booked`: every line has been tried. A dry run has the status that it would get.',
    }),
    fileName: z.string().nullable(),
    currency: z.string(),
    closingDate: shownDay,
    closingBalance: z.string(),
    lines: count.meta({ description: 'In the file.' }),
    newLines: count,
    topUps: z.string().meta({
      description: "What its new lines may credit to customers. It counts against the uploader's limit.",
    }),
    missingSequenceNumbers: z.array(count).meta({
      description: "The bank's statements that came before this one and were never uploaded; the first 20.",
    }),
    outcome: z.object({ due: count, booked: count, matched: count, open: count }).meta({
      description:
        'Its new lines by what became of them. For a dry run, what would. `due` are still to be tried.',
    }),
    uploadedBy: z.string().meta({ description: 'A login id.' }),
    approvedBy: z.string().nullable(),
    voidRequestedBy: z.string().nullable().meta({
      description:
        'While it is set and the status is not `Voiding` or `Voided`, a second officer must decide.',
    }),
    voidReason: z.string().nullable(),
    createdAt: shown.time,
    version: shown.version,
  })
  .meta({
    id: 'BankStatement',
    example: {
      id: '019b3a53-1d40-7a12-9c3e-6f8b2d4a7e05',
      accountId: '019b3a51-6e27-7d93-84f0-c15b2a9e7d46',
      status: 'Booking',
      fileName: '2026-01-30.xml',
      currency: 'EUR',
      closingDate: '2026-01-30',
      closingBalance: '1250.00',
      lines: 12,
      newLines: 12,
      topUps: '300.00',
      missingSequenceNumbers: [],
      outcome: { due: 12, booked: 0, matched: 0, open: 0 },
      uploadedBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      approvedBy: null,
      voidRequestedBy: null,
      voidReason: null,
      version: 1,
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });
export class BankStatementDto extends createZodDto(statement) {}
export class BankStatementPageDto extends createZodDto(pageOf(statement)) {}

export class StatementsQuery extends createZodDto(
  z.strictObject({
    ...pageFields(field.id),
    accountId: field.id.optional(),
    status: field.choice(STATEMENT_STATUSES).optional(),
  }),
) {}

export type Tally = BankStatementDto['outcome'];
export const NO_LINES: Tally = { due: 0, booked: 0, matched: 0, open: 0 };

export function toStatement(row: StatementRow, outcome: Tally): BankStatementDto {
  const {
    id,
    accountId,
    status,
    fileName,
    currency,
    closingDate,
    lines,
    newLines,
    missingSequenceNumbers,
    approvedBy,
    voidRequestedBy,
    voidReason,
  } = row;
  return {
    id,
    accountId,
    status,
    fileName,
    currency,
    closingDate,
    closingBalance: formatAmount(row.closingMinor, currency),
    lines,
    newLines,
    topUps: formatAmount(row.topUpsMinor, currency),
    missingSequenceNumbers,
    outcome,
    uploadedBy: row.uploadedBy,
    approvedBy,
    voidRequestedBy,
    voidReason,
    createdAt: row.createdAt.toISOString(),
    version: row.version,
  };
}
