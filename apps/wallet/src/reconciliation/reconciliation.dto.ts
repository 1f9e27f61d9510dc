import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { shown } from '@app/platform';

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
