import type { Schemas } from '../../shared';

export type Webhook = Schemas['Webhook'];
export type Attempt = Schemas['DeliveryAttempt'];
export type EventType = Webhook['types'][number];

/** The compiler checks that none of the API's is missing. They are shown by the names that a receiver sees. */
const TYPES: Record<EventType, true> = {
  'transaction.in_review': true,
  'transaction.processing': true,
  'transaction.completed': true,
  'transaction.failed': true,
  'payment_request.opened': true,
  'payment_request.ended': true,
  'report.opened': true,
  'report.resolved': true,
  'ledger.sealed': true,
  'wallet.opened': true,
  'wallet.changed': true,
  'customer.registered': true,
  'customer.changed': true,
  'customer.closed': true,
};

/** Deliveries, and with them a webhook's state, change while they are looked at. */
export const REFRESH_MS = 5_000;

export const EVENT_TYPES = Object.keys(TYPES);

const ERRORS: Record<NonNullable<Attempt['error']>, string> = {
  forbidden_target: 'The address is one that webhooks may not call',
  unknown_host: 'The host’s name was not found',
  connection_failed: 'The connection failed',
  tls_failed: 'No secure connection could be made',
  timed_out: 'No answer came in time',
  secret_unreadable: 'The secret cannot be read, so rotate it',
};

export function isAccepted({ status }: Attempt): boolean {
  return status !== null && status >= 200 && status < 300;
}

export function attemptWords({ status, error }: Attempt): string {
  return error ? ERRORS[error] : `Answered ${status}`;
}

export function stateOf({ isActive, disabledReason, failingSince }: Webhook): {
  children: string;
  color: string;
} {
  if (!isActive)
    return disabledReason ? { children: 'Disabled', color: 'red' } : { children: 'Paused', color: 'gray' };
  return failingSince ? { children: 'Failing', color: 'yellow' } : { children: 'Active', color: 'green' };
}
