import { z } from 'zod';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';

const ledgerProblem = z.object({
  kind: z.enum([
    'currency_not_zero',
    'balance_mismatch',
    'hold_mismatch',
    'posting_mismatch',
    'entry_mismatch',
    'checkpoint_mismatch',
    'status_mismatch',
  ]),
  currency: z.string().optional(),
  walletId: shown.id.optional(),
  transactionId: shown.id.optional(),
  detail: z.string(),
});

export type LedgerProblem = z.output<typeof ledgerProblem>;

export class ReconciliationDto extends createZodDto(
  z
    .object({ balanced: z.boolean(), problems: z.array(ledgerProblem) })
    .meta({ id: 'Reconciliation', example: { balanced: true, problems: [] } }),
) {}

export const RUN_STATUSES = ['Running', 'Completed', 'Failed'] as const;

const run = z
  .object({
    id: shown.id,
    status: z
      .enum(RUN_STATUSES)
      .meta({ description: '`Failed` could not read the ledger. The log says why.' }),
    checksDone: shown.integer,
    checksInAll: shown.integer,
    balanced: z.boolean().nullable().meta({ description: 'Null unless it is `Completed`.' }),
    problems: z.array(ledgerProblem),
    startedBy: z.string().meta({ description: "The officer's login id." }),
    createdAt: shown.time,
    endedAt: shown.time.nullable(),
  })
  .meta({
    id: 'ReconciliationRun',
    example: {
      id: '019b3a55-40c2-7a6e-9b17-3c8d5e2f1a90',
      status: 'Running',
      checksDone: 2,
      checksInAll: 7,
      balanced: null,
      problems: [],
      startedBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      createdAt: '2026-01-31T09:30:00.000Z',
      endedAt: null,
    },
  });

export class ReconciliationRunDto extends createZodDto(run) {}
export class ReconciliationRunPageDto extends createZodDto(pageOf(run)) {}
export class ReconciliationRunsQuery extends createZodDto(z.strictObject(pageFields(field.id))) {}
