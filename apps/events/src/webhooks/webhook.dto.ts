import { z } from 'zod';
import { EVENT_TYPES } from '@app/contracts';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { DISABLED_REASONS, type WebhookRow } from '../events.tables';

const MAX_URL_LENGTH = 2_000;
const INPUT_EXAMPLE = { url: 'https://shop.example/hooks/wallet', types: ['transaction.completed'] };

const fields = {
  id: shown.id,
  url: z.string(),
  types: z.array(z.enum(EVENT_TYPES)).meta({ description: 'Empty for all.' }),
  description: z.string().nullable(),
  isActive: z.boolean(),
  disabledReason: z
    .enum(DISABLED_REASONS)
    .nullable()
    .meta({ description: '`Gone`: it answered 410. `Failing`: every try for three days failed.' }),
  failingSince: shown.time.nullable().meta({ description: 'No try has succeeded since then.' }),
  pausedUntil: shown.time.nullable().meta({ description: 'As its last `Retry-After` asked.' }),
  oldSecretExpiresAt: shown.time.nullable().meta({ description: 'Until then the secret before signs too.' }),
  createdAt: shown.time,
  version: shown.version,
};

const example = {
  id: '019b3a51-6e27-7d93-84f0-c15b2a9e7d46',
  ...INPUT_EXAMPLE,
  description: null,
  isActive: true,
  disabledReason: null,
  failingSince: null,
  pausedUntil: null,
  oldSecretExpiresAt: null,
  createdAt: '2026-01-31T09:30:00.000Z',
  version: 1,
};

const webhook = z.object(fields).meta({ id: 'Webhook', example });

export type Webhook = z.infer<typeof webhook>;

export class WebhookDto extends createZodDto(webhook) {}
export class WebhookPageDto extends createZodDto(pageOf(webhook)) {}

export class WebhookWithSecretDto extends createZodDto(
  z
    .object({ ...fields, secret: z.string().meta({ description: 'Shown only this once.' }) })
    .meta({ id: 'WebhookWithSecret', example: { ...example, secret: 'whsec_...' } }),
) {}

/** `URL` would drop a line break, and guess at missing slashes. */
function readUrl(text: string): URL | undefined {
  const url = /^[a-z]+:\/\/[^\s\p{Cc}\p{Surrogate}]+$/iu.test(text) ? URL.parse(text) : null;
  return url && url.href.length <= MAX_URL_LENGTH ? url : undefined;
}

const url = field.reading(
  readUrl,
  `must be a URL of at most ${MAX_URL_LENGTH} characters, such as ${INPUT_EXAMPLE.url}`,
  'not_a_url',
  { max: MAX_URL_LENGTH },
);

const change = z.strictObject({
  url: url.optional(),
  types: z.array(field.choice(EVENT_TYPES)).meta({ description: 'Empty, the default, for all.' }).optional(),
  description: field.optionalText.optional(),
  isActive: z.boolean().optional(),
});

export class WebhookCreationDto extends createZodDto(
  change.extend({ url }).meta({ id: 'WebhookCreation', example: INPUT_EXAMPLE }),
) {}

export class WebhookChangeDto extends createZodDto(
  change.extend({ version: field.version }).meta({ id: 'WebhookChange', example: { isActive: false } }),
) {}

export class WebhooksQuery extends createZodDto(z.strictObject(pageFields(field.id))) {}

export function toWebhook(row: WebhookRow): Webhook {
  const { id, url, types, description, isActive, disabledReason } = row;
  const ifAhead = (time: Date | null): string | null =>
    time && time > new Date() ? time.toISOString() : null;
  return {
    id,
    url,
    types,
    description,
    isActive,
    disabledReason,
    failingSince: row.failingSince?.toISOString() ?? null,
    pausedUntil: ifAhead(row.pausedUntil),
    oldSecretExpiresAt: ifAhead(row.oldSecretExpiresAt),
    createdAt: row.createdAt.toISOString(),
    version: row.version,
  };
}
