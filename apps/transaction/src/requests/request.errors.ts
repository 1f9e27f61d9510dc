import { defineError } from '@app/platform';

export const MAX_OPEN_REQUESTS = 100;

export const RequestNotOpen = defineError(
  'request_not_open',
  'conflict',
  'The request has ended, or a payment of it is under way.',
);
export const NotYourPart = defineError(
  'not_your_request',
  'forbidden',
  'Only the requester cancels a request, and only the customer whom it names declines it.',
);
export const TooManyOpen = defineError(
  'too_many_open_requests',
  'conflict',
  `You have ${MAX_OPEN_REQUESTS} open requests. Cancel one first.`,
);
