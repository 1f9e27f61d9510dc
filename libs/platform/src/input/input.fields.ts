import { z } from 'zod';
import { digitsOf, isCurrency, parseAmount } from '@app/money';
import type { FieldFault } from '../errors/common.errors';
import { canonicalAddress } from './client.address';
import { createZodDto } from './dto.factory';
import { readEmail } from './email.rules';
import { preparedName, preparedText } from './typed-text.rules';

const MAX_TEXT_LENGTH = 500;
export const DAY_MS = 86_400_000;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+ -]\d\d(?::?\d\d)?)?)?$/i;

/** PostgreSQL stores neither a NUL nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** A fault as zod's `refine` and `addIssue` take it. Make one for each use: `refine` takes its message away. */
export function issue(
  code: string,
  message: string,
  values?: FieldFault['values'],
): { message: string; params: Omit<FieldFault, 'message'> } {
  return { message, params: { code, values } };
}

/** Text exactly as it was sent, of `min` to `max` characters. */
function verbatim(min: number, max: number, base = z.string()): z.ZodString {
  const count = (value: string): number => value.replace(/[\u{10000}-\u{10FFFF}]/gu, '.').length;
  return base
    .refine(
      (value) => !UNSTORABLE.test(value),
      issue('unreadable_text', 'must not contain a NUL character or a lone surrogate'),
    )
    .refine(
      (value) => count(value) >= min,
      min === 1
        ? issue('empty', 'must not be empty')
        : issue('too_short', `must have at least ${min} characters`, { min }),
    )
    .refine((value) => count(value) <= max, issue('too_long', `must have at most ${max} characters`, { max }))
    .meta({ minLength: min, maxLength: max });
}

function text(max = MAX_TEXT_LENGTH): z.ZodString {
  return verbatim(1, max, z.string().overwrite(preparedText));
}

/** A person's name, or a search for one. */
function name(min: number, max: number): z.ZodString {
  return verbatim(min, max, z.string().overwrite(preparedName));
}

/** Left out, null and blank all mean "none". */
const optionalText = verbatim(0, MAX_TEXT_LENGTH, z.string().overwrite(preparedText))
  .nullish()
  .transform((value) => (value === '' ? null : (value ?? null)));

/** Trimmed text that `read` turns into a value, or refuses with nothing. */
function reading<Value>(
  read: (text: string) => Value | undefined,
  message: string,
  code = 'invalid',
  values?: FieldFault['values'],
): z.ZodType<Value, string> {
  return z.string().transform((value, context) => {
    const result = read(preparedName(value));
    if (result !== undefined) return result;
    context.addIssue({ code: 'custom', ...issue(code, message, values) });
    return z.NEVER;
  });
}

/** One of `names`, in any letter case. */
function choice<const Name extends string>(names: readonly Name[]): z.ZodType<Name, string> {
  const find = (value: string): Name | undefined =>
    names.find((name) => name.toLowerCase() === value.toLowerCase());
  return reading(find, `must be one of ${names.join(', ')}`, 'not_one_of', { choices: [...names] }).meta({
    type: 'string',
    enum: [...names],
  });
}

/** `base` may also read text, as for a query. */
function integer(
  min: number,
  max: number,
  base: typeof z.number | typeof z.coerce.number = z.number,
): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return base({ error: ({ input }) => (input === undefined ? undefined : error) })
    .refine(
      (value) => Number.isInteger(value) && value >= min && value <= max,
      issue('out_of_range', error, { min, max }),
    )
    .meta({ type: 'integer', minimum: min, maximum: max });
}

/** A time without a zone is UTC. In a query string, the `+` of a zone arrives as a space. */
function readTime(value: string, bareDateOffsetMs: number): Date | undefined {
  const [, date, clock, zone = 'Z'] = ISO_TIME.exec(value) ?? [];
  const midnight = new Date(`${date ?? ''}T00:00Z`);
  // JavaScript would read 30 February as a day in March.
  if (!date || Number.isNaN(midnight.getTime()) || !midnight.toISOString().startsWith(date)) return undefined;
  const offset = zone
    .toUpperCase()
    .replace(' ', '+')
    .replace(/^(.\d\d):?(\d\d)?$/, (_, hours: string, minutes?: string) => `${hours}:${minutes ?? '00'}`);
  const time = clock
    ? new Date(`${date}T${clock}${offset}`)
    : new Date(midnight.getTime() + bareDateOffsetMs);
  return time.getUTCFullYear() >= 1 && time.getUTCFullYear() <= 9999 ? time : undefined;
}

function time(bareDateOffsetMs: number): z.ZodType<Date, string> {
  const message = 'must be an ISO 8601 date or time, such as 2026-01-31 or 2026-01-31T09:30:00Z';
  return reading((value) => readTime(value, bareDateOffsetMs), message, 'not_a_time');
}

const typedAmount = z.union([z.string().max(100, 'has too many digits'), z.number()], {
  error: (issue) => (issue.input === undefined ? 'is required' : 'must be a decimal string or a number'),
});

/** What someone gave as a customer number. A number loses its spaces and dashes, and any other text is kept. */
const typedCustomerNumber = z
  .union([z.string(), z.number()], {
    error: (issue) => (issue.input === undefined ? 'is required' : 'must be a customer number'),
  })
  .transform(String)
  .transform((text) => (isCustomerNumber(digitsOf(text)) ? digitsOf(text) : text));

export const noCustomerNumber = (): ReturnType<typeof issue> =>
  issue('not_a_customer_number', 'must be a customer number of 8 digits');

export function isCustomerNumber(text: string): boolean {
  return /^\d{8}$/.test(text);
}

/** The fields that several modules take. Each accepts what people type, and yields one spelling. */
export const field = {
  verbatim,
  text,
  name,
  optionalText,
  reading,
  choice,
  integer,
  id: reading((value) => UUID.exec(value.toLowerCase())?.[0], 'must be a UUID', 'not_an_id').meta({
    format: 'uuid',
  }),
  time: time(0),
  /** A bare date means the last moment of that UTC day. */
  endTime: time(DAY_MS - 1),
  email: reading(readEmail, 'must be an email address, such as someone@example.com', 'not_an_email').meta({
    format: 'idn-email',
  }),
  address: reading(canonicalAddress, 'must be an IPv4 or IPv6 address', 'not_an_ip_address'),
  currency: reading(
    (value) =>
      /^[a-z]{3}$/i.test(value) && isCurrency(value.toUpperCase()) ? value.toUpperCase() : undefined,
    'must be an ISO 4217 currency code, such as USD',
    'not_a_currency',
  ).meta({ example: 'USD' }),
  /** Only its currency says whether it is exact: finish with `toMinor`. */
  amount: typedAmount.meta({
    description: 'A positive decimal, with no digits below the minor unit.',
    example: '12.50',
  }),
  /** Finish with `toMinor` and `parseAmountOrZero`. */
  amountOrZero: typedAmount.meta({
    description: 'A decimal or zero, with no digits below the minor unit.',
    example: '0.50',
  }),
  typedCustomerNumber,
  /** Finish with `refuseIfChanged`. */
  version: integer(0, 2 ** 31 - 1)
    .meta({ description: 'The `version` that you read. If it is no longer current, nothing changes.' })
    .optional(),
  customerNumber: typedCustomerNumber.refine(isCustomerNumber, noCustomerNumber()),
};

/** For use in an object schema's `transform`. */
export function toMinor(
  amount: string | number,
  currency: string,
  context: z.RefinementCtx,
  name = 'amount',
  parse = parseAmount,
): bigint {
  const parsed = parse(amount, currency);
  if (parsed.problem === undefined) return parsed.amountMinor;
  context.addIssue({ code: 'custom', path: [name], ...issue(parsed.code, parsed.problem, parsed.values) });
  return z.NEVER;
}

export class IdParam extends createZodDto(z.object({ id: field.id })) {}

export class ReasonDto extends createZodDto(
  z.strictObject({ reason: text() }).meta({ id: 'Reason', example: { reason: 'Confirmed by phone' } }),
) {}
