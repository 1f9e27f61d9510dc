import { defineError } from '@app/platform';

export const MAX_OPEN_REQUESTS = 100;
export const MAX_OPEN_TO_ONE_PAYER = 5;
export const MAX_REQUESTS_PER_DAY = 200;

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
export const TooManyToday = defineError(
  'too_many_payment_requests',
  'limited',
  `You have made ${MAX_REQUESTS_PER_DAY} requests in the last 24 hours. Wait for the seconds in Retry-After.`,
);
