import type { Generated, Selectable } from 'kysely';
import type { EventType } from '@app/contracts';

export const DELIVERY_STATUSES = ['Pending', 'Delivered', 'Failed'] as const;
export const DISABLED_REASONS = ['Gone', 'Failing'] as const;
export const ATTEMPT_ERRORS = [
  'forbidden_target',
  'unknown_host',
  'connection_failed',
  'tls_failed',
  'timed_out',
  'secret_unreadable',
] as const;

export interface Attempt {
  time: string;
  status: number | null;
  error: (typeof ATTEMPT_ERRORS)[number] | null;
  durationMs: number;
}

export interface EventRow {
  position: bigint;
  id: string;
  type: EventType;
  timestamp: Date;
  /** Without its null fields. */
  data: Record<string, unknown>;
}

export interface EventsTables {
  'events.head': {
    /** Of the newest event. */
    position: bigint;
    /** Events up to this one are gone, or about to be. */
    prunedPosition: bigint;
    /** Of the event at `prunedPosition`, since a cursor may name it. The nil UUID stands for position 0. */
    prunedId: string;
  };
  'events.events': EventRow & {
    /** Never before `timestamp`, nor before that of an earlier position. */
    storedAt: Date;
    isPayment: boolean;
    party: string | null;
    otherParty: string | null;
  };
  'events.webhooks': {
    id: string;
    url: string;
    /** Empty for all. */
    types: EventType[];
    description: string | null;
    isActive: boolean;
    disabledReason: (typeof DISABLED_REASONS)[number] | null;
    /** Both are sealed: see `SecretBox`. */
    secret: string;
    oldSecret: string | null;
    oldSecretExpiresAt: Date | null;
    /** Events up to this one have their deliveries. */
    position: bigint;
    /** Its failed and waiting deliveries are yet to be made due. They can be too many for one statement. */
    isStartingOver: Generated<boolean>;
    failingSince: Date | null;
    pausedUntil: Date | null;
    version: Generated<number>;
    createdAt: Date;
  };
  'events.deliveries': {
    webhookId: string;
    position: bigint;
    status: Generated<(typeof DELIVERY_STATUSES)[number]>;
    /** Since it was last queued. */
    failures: Generated<number>;
    /** While a try is under way, the end of its lease. */
    nextAttemptAt: Generated<Date | null>;
    attempts: Generated<Attempt[]>;
  };
  'events.pluginCursors': {
    plugin: string;
    /** Its `onEvent` has had the events up to this one. */
    position: bigint;
    /** In a row, on the next event. */
    failures: number;
    holder: string | null;
    /** The end of the holder's lease, or of the wait after a failure. */
    dueAt: Date;
  };
}

export type WebhookRow = Selectable<EventsTables['events.webhooks']>;
export type DeliveryRow = Selectable<EventsTables['events.deliveries']>;
