import { z } from 'zod';
import { EVENT_TYPES } from '@app/contracts';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { ATTEMPT_ERRORS, DELIVERY_STATUSES, type DeliveryRow, type EventRow } from '../events.tables';

const ATTEMPT_EXAMPLE = { time: '2026-01-31T09:30:00.250Z', status: 204, error: null, durationMs: 38 };

const attempt = z
  .object({
    time: shown.time,
    status: shown.integer.nullable().meta({ description: 'Of the HTTP answer. Only 2xx is a success.' }),
    error: z.enum(ATTEMPT_ERRORS).nullable().meta({ description: 'Why there was no answer.' }),
    durationMs: shown.integer,
  })
  .meta({ id: 'DeliveryAttempt', example: ATTEMPT_EXAMPLE });

const delivery = z
  .object({
    id: shown.id.meta({ description: "Its event's id, which is sent as `webhook-id`." }),
    type: z.enum(EVENT_TYPES),
    timestamp: shown.time,
    status: z.enum(DELIVERY_STATUSES),
    nextAttemptAt: shown.time.nullable(),
    attempts: z.array(attempt).meta({ description: 'The last 20, oldest first.' }),
  })
  .meta({
    id: 'Delivery',
    example: {
      id: '019b3a52-7c1c-7b02-9e57-2a6d4f81c0b3',
      type: 'transaction.completed',
      timestamp: '2026-01-31T09:30:00.012Z',
      status: 'Delivered',
      nextAttemptAt: null,
      attempts: [ATTEMPT_EXAMPLE],
    },
  });

export class AttemptDto extends createZodDto(attempt) {}
export class DeliveryDto extends createZodDto(delivery) {}
export class DeliveryPageDto extends createZodDto(pageOf(delivery)) {}

export class DeliveryParams extends createZodDto(z.object({ id: field.id, deliveryId: field.id })) {}

export class DeliveriesQuery extends createZodDto(
  z.strictObject({
    status: field.choice(DELIVERY_STATUSES).optional(),
    isFailing: field
      .choice(['true'])
      .meta({ description: 'Those whose last try failed, whether or not another is to come.' })
      .optional(),
    ...pageFields(z.string().regex(/^\d{1,18}$/)),
  }),
) {}

export class ReplayDto extends createZodDto(
  z.strictObject({ from: field.time }).meta({ id: 'Replay', example: { from: '2026-01-31T00:00:00Z' } }),
) {}

export function toDelivery(row: DeliveryRow & Pick<EventRow, 'id' | 'type' | 'timestamp'>): DeliveryDto {
  const { id, type, status, attempts } = row;
  const nextAttemptAt = row.nextAttemptAt?.toISOString() ?? null;
  return { id, type, timestamp: row.timestamp.toISOString(), status, nextAttemptAt, attempts };
}
