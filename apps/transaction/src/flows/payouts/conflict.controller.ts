import { Get, Param } from '@nestjs/common';
import { z } from 'zod';
import { AuditTrail, createZodDto, IdParam, Operation, pageOf, shown } from '@app/platform';
import { Policy } from '@app/security';
import { ForStaff } from '../../engine/transaction.routes';
import { conflictAction } from './payout.service';

const conflict = z
  .object({
    result: z.enum(['Paid', 'Unpaid']),
    reference: z.string().nullable(),
    reportedBy: z.string(),
    createdAt: shown.time,
  })
  .meta({
    id: 'PayoutConflict',
    example: {
      result: 'Paid',
      reference: 'bank-2026-000124',
      reportedBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

class ConflictPageDto extends createZodDto(pageOf(conflict)) {}

/** An ended transaction cannot change, so these reports are only in its audit trail, which most staff cannot read. */
@ForStaff(Policy.Support)
export class PayoutConflictController {
  constructor(private readonly audit: AuditTrail) {}

  @Get(':id/conflicts')
  @Operation('List the latest reports on a withdrawal that contradict its first', {
    answers: { 200: ConflictPageDto },
  })
  async list(@Param() { id }: IdParam): Promise<ConflictPageDto> {
    const records = await this.audit.list({ subjectId: id, limit: 200 });
    const items = records.items.flatMap(({ action, after, callerId, createdAt }) => {
      const result = conflict.shape.result.options.find((each) => action === conflictAction(each));
      return result
        ? { result, reference: after?.reference as string | null, reportedBy: callerId, createdAt }
        : [];
    });
    return { items, nextCursor: null };
  }
}
