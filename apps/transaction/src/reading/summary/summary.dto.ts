import { z } from 'zod';
import { TRANSACTION_STATUSES, TRANSACTION_TYPES } from '@app/contracts';
import { createZodDto, field, issue, shown } from '@app/platform';
import { dayCountOf, startOfLastDays } from './period.rules';

const USUAL_DAYS = 30;
/** The longest quarter of a year. */
export const MAX_DAYS = 92;

export class SummaryQuery extends createZodDto(
  z
    .strictObject({
      currency: field.currency,
      from: field.time
        .meta({ description: `By default, the period is the ${USUAL_DAYS} days that end with \`to\`.` })
        .optional(),
      to: field.endTime.meta({ description: 'Included. By default, now.' }).optional(),
    })
    .transform(({ currency, to = new Date(), from = startOfLastDays(USUAL_DAYS, to) }, context) => {
      const refuse = (...fault: Parameters<typeof issue>): void =>
        context.addIssue({ code: 'custom', path: ['from'], ...issue(...fault) });
      if (from > to) refuse('above_other', 'must not be after the end of the period', { other: 'to' });
      if (dayCountOf({ from, to }) > MAX_DAYS)
        refuse('period_too_long', `must give a period of at most ${MAX_DAYS} days`, { max: MAX_DAYS });
      return { currency, from, to };
    }),
) {}

const lineExample = {
  day: '2026-01-31',
  type: 'Transfer',
  status: 'Completed',
  count: 42,
  amount: '1250.00',
  fees: '10.50',
};

const line = z
  .object({
    day: z.string().meta({ format: 'date' }),
    type: z.enum(TRANSACTION_TYPES),
    status: z.enum(TRANSACTION_STATUSES),
    count: shown.integer,
    amount: z.string(),
    fees: z.string().meta({
      description:
        "The sum of each one's `fee`: none for what has failed, and for reversals what they give back.",
    }),
  })
  .meta({ id: 'TransactionSummaryLine', example: lineExample });

export class SummaryDto extends createZodDto(
  z.object({ currency: z.string(), from: shown.time, to: shown.time, items: z.array(line) }).meta({
    id: 'TransactionSummary',
    example: {
      currency: 'USD',
      from: '2026-01-01T00:00:00.000Z',
      to: '2026-01-31T23:59:59.999Z',
      items: [lineExample],
    },
  }),
) {}
