import { createHmac } from 'node:crypto';
import type { Attempt, DeliveryRow } from '../events.tables';

const HOUR = 3_600;
/** The wait after each failure, in seconds: the schedule of Standard Webhooks. */
const WAITS = [5, 300, 1_800, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];
/** Jitter only adds, so that a last try comes after the three days which disable an endpoint. */
const MOST_JITTER = 0.1;
const LONGEST_RETRY_AFTER = 24 * HOUR;

export interface Result {
  attempt: Attempt;
  /** What a failing answer's `Retry-After` asked for. */
  pauseSeconds?: number;
}

export function isSuccess({ status }: Attempt): boolean {
  return status !== null && status >= 200 && status < 300;
}

/** `failures` are those before this try. `random` is from 0 to 1. */
export function nextStep(
  { attempt, pauseSeconds = 0 }: Result,
  failures: number,
  random: number,
): Pick<DeliveryRow, 'status' | 'failures'> & { waitSeconds: number | null } {
  if (isSuccess(attempt)) return { status: 'Delivered', failures, waitSeconds: null };
  const usual = WAITS[failures];
  if (usual === undefined) return { status: 'Failed', failures: failures + 1, waitSeconds: null };
  const waitSeconds = Math.max(usual * (1 + random * MOST_JITTER), pauseSeconds);
  return { status: 'Pending', failures: failures + 1, waitSeconds };
}

/** The header holds seconds or an HTTP date. */
export function readRetryAfter(header: unknown, nowMs: number): number | undefined {
  if (typeof header !== 'string') return undefined;
  const asDate = header.endsWith('GMT') ? (Date.parse(header) - nowMs) / 1000 : Number.NaN;
  const seconds = /^\d+$/.test(header) ? Number(header) : asDate;
  return seconds > 0 ? Math.min(seconds, LONGEST_RETRY_AFTER) : undefined;
}

export function signedHeaders(
  id: string,
  body: string,
  secrets: Buffer[],
  nowMs: number,
): Record<string, string> {
  const timestamp = String(Math.floor(nowMs / 1000));
  const sign = (secret: Buffer): string =>
    `v1,${createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
  return {
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': secrets.map(sign).join(' '),
  };
}
