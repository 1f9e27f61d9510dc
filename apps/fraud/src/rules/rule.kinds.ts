import { z } from 'zod';
import { KYC_STATUSES, type KycStatus, type TransferCheck } from '@app/contracts';
import { formatAmount, parseAmountOrZero } from '@app/money';
import { field, isInRanges, issue, parseRange, toMinor } from '@app/platform';
import type { RuleKind } from '../fraud.tables';

const DAY_MS = 86_400_000;
const MAX_WINDOW_SECONDS = 366 * 86_400;

export type Transfer = Omit<TransferCheck, 'transactionId'>;

export interface Totals {
  count: bigint;
  amountMinor: bigint;
}

/** What the sender has already sent, in the transfer's currency, within a window that ends now. */
export type Sent = (windowMs: number) => Totals;

export interface Condition {
  fires: (transfer: Transfer, sent: Sent) => boolean;
  /** The window that `fires` will ask `sent` about. */
  windowMs?: number;
}

export interface Kind {
  /** The kind's own fields, as typed. */
  fields: z.ZodRawShape;
  /** Checks them, and yields them as they are stored and shown. */
  schema: z.ZodType<Record<string, unknown>>;
  conditionOf: (parameters: Record<string, unknown>) => Condition;
}

function kind<Fields extends z.ZodRawShape, Parameters extends Record<string, unknown>>(
  fields: Fields,
  normalise: (typed: z.output<z.ZodObject<Fields>>, context: z.RefinementCtx) => Parameters,
  conditionOf: (parameters: Parameters) => Condition,
): Kind {
  const schema = z.strictObject(fields).transform(normalise);
  return { fields, schema, conditionOf: (parameters) => conditionOf(parameters as Parameters) };
}

const cap = { maxAmount: field.amountOrZero, currency: field.currency };

interface Cap {
  maxAmount: string | number;
  currency: string;
}

function exactCap<Typed extends Cap>(typed: Typed, context: z.RefinementCtx): Typed {
  const amountMinor = toMinor(typed.maxAmount, typed.currency, context, 'maxAmount', parseAmountOrZero);
  return typeof amountMinor === 'bigint'
    ? { ...typed, maxAmount: formatAmount(amountMinor, typed.currency) }
    : typed;
}

function capMinor({ maxAmount, currency }: Cap): bigint {
  const parsed = parseAmountOrZero(maxAmount, currency);
  if (parsed.problem !== undefined) throw new Error(`A stored rule's maxAmount ${parsed.problem}`);
  return parsed.amountMinor;
}

/** Fires on a transfer above the cap whose sender `isRestricted`. */
function capped(rule: Cap, isRestricted: (transfer: Transfer) => boolean): Condition {
  const mostMinor = capMinor(rule);
  return {
    fires: (transfer) =>
      transfer.currency === rule.currency && transfer.amountMinor > mostMinor && isRestricted(transfer),
  };
}

function isBelow(required: KycStatus, { sender }: Transfer): boolean {
  return KYC_STATUSES.indexOf(sender.kycStatus) < KYC_STATUSES.indexOf(required);
}

function hourFormat(timeZone: string): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat('en-GB', { timeZone, hour: 'numeric', hourCycle: 'h23' });
}

/** Formatting is slow, and an hour changes only between two seconds. */
function hourIn(timeZone: string): (atMs: number) => number {
  const format = hourFormat(timeZone);
  let last = { second: NaN, hour: 0 };
  return (atMs) => {
    const second = Math.floor(atMs / 1000);
    if (second !== last.second) last = { second, hour: Number(format.format(atMs)) };
    return last.hour;
  };
}

function readTimeZone(name: string): string | undefined {
  try {
    const known = hourFormat(name).resolvedOptions().timeZone;
    // An alias resolves to an older name (Asia/Kolkata to Asia/Calcutta), which would only surprise.
    return known.toLowerCase() === name.toLowerCase() ? known : name;
  } catch {
    return undefined;
  }
}

export const KINDS: Record<RuleKind, Kind> = {
  BlockedIp: kind(
    {
      ipAddress: field.reading(
        (text) => parseRange(text) && text,
        'must be an IP address or a CIDR range',
        'not_an_ip_range',
      ),
      expiresAt: field.endTime.nullish(),
    },
    ({ ipAddress, expiresAt }) => ({ ipAddress, expiresAt: expiresAt?.toISOString() ?? null }),
    ({ ipAddress, expiresAt }) => {
      const ranges = [parseRange(ipAddress) ?? []].flat();
      const endsAtMs = expiresAt === null ? Infinity : Date.parse(expiresAt);
      return { fires: (transfer) => transfer.atMs < endsAtMs && isInRanges(transfer.ipAddress, ranges) };
    },
  ),

  RiskyHour: kind(
    {
      startHour: field.integer(0, 23),
      endHour: field.integer(0, 23),
      timeZone: field
        .reading(readTimeZone, 'must be an IANA time zone, such as Europe/Istanbul', 'not_a_time_zone')
        .nullish(),
    },
    (typed) => ({ ...typed, timeZone: typed.timeZone ?? 'UTC' }),
    ({ startHour, endHour, timeZone }) => {
      const hourAt = hourIn(timeZone);
      const hoursFromStart = (hour: number): number => (hour - startHour + 24) % 24;
      return { fires: ({ atMs }) => hoursFromStart(hourAt(atMs)) <= hoursFromStart(endHour) };
    },
  ),

  AccountAge: kind({ minAccountAgeDays: field.integer(1, 36_500), ...cap }, exactCap, (rule) =>
    capped(rule, ({ sender, atMs }) => atMs - sender.createdAtMs < rule.minAccountAgeDays * DAY_MS),
  ),

  KycLevel: kind({ requiredKycStatus: field.choice(KYC_STATUSES), ...cap }, exactCap, (rule) =>
    capped(rule, (transfer) => isBelow(rule.requiredKycStatus, transfer)),
  ),

  Velocity: kind(
    {
      windowSeconds: field.integer(1, MAX_WINDOW_SECONDS),
      maxCount: field.integer(0, 1_000_000_000).nullish(),
      maxAmount: field.amountOrZero.nullish(),
      requiredKycStatus: field.choice(KYC_STATUSES).nullish(),
      currency: field.currency,
    },
    ({ maxCount = null, maxAmount = null, requiredKycStatus, ...always }, context) => {
      // Left out unless it is set, since the API's answer has no null for it.
      const rest = { ...always, ...(requiredKycStatus && { requiredKycStatus }) };
      if (maxAmount !== null) return exactCap({ ...rest, maxCount, maxAmount }, context);
      if (maxCount === null)
        context.addIssue({
          code: 'custom',
          path: ['maxCount'],
          ...issue('one_required', 'or maxAmount is required', { others: ['maxAmount'] }),
        });
      return { ...rest, maxCount, maxAmount };
    },
    ({ windowSeconds, maxCount, maxAmount, currency, requiredKycStatus }) => {
      const windowMs = windowSeconds * 1000;
      const mostMinor = maxAmount === null ? Infinity : capMinor({ maxAmount, currency });
      const fires: Condition['fires'] = (transfer, sent) => {
        if (transfer.currency !== currency) return false;
        if (requiredKycStatus && !isBelow(requiredKycStatus, transfer)) return false;
        const { count, amountMinor } = sent(windowMs);
        return count + 1n > (maxCount ?? Infinity) || amountMinor + transfer.amountMinor > mostMinor;
      };
      return { fires, windowMs };
    },
  ),
};

/** A stored rule may be of a kind that this version does not have. */
export function kindOf(name: string): Kind | undefined {
  return Object.hasOwn(KINDS, name) ? KINDS[name as RuleKind] : undefined;
}
