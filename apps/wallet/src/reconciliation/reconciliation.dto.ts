import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';

const ledgerProblem = z.object({
  kind: z.enum(['currency_not_zero', 'balance_mismatch', 'hold_mismatch', 'posting_mismatch']),
  currency: z.string().optional(),
  walletId: z.uuid().optional(),
  transactionId: z.uuid().optional(),
  detail: z.string(),
});

export type LedgerProblem = z.output<typeof ledgerProblem>;

export class ReconciliationDto extends createZodDto(
  z
    .object({ balanced: z.boolean(), problems: z.array(ledgerProblem) })
    .meta({ id: 'Reconciliation', example: { balanced: true, problems: [] } }),
) {}
