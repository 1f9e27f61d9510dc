import { defineError } from '@app/platform';

/** With the tries that each may have under way, this bounds a process's connections. */
export const MOST_WEBHOOKS = 50;

export const TooManyWebhooks = defineError(
  'too_many_webhooks',
  'refused',
  `There are ${MOST_WEBHOOKS} webhooks already. Delete one, or have a system of yours pass events on.`,
);
export const WebhookInactive = defineError(
  'webhook_inactive',
  'conflict',
  'This webhook is paused or disabled. Resume it first.',
);
