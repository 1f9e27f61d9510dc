import { defineError } from '@app/platform';

export const NotInSuspense = defineError(
  'not_in_suspense',
  'conflict',
  'This transaction has no money in Suspense, or that money is already on its way.',
);
