import { type LiveMigration, shutOutRelease } from '@app/platform';

/**
 * The last release would delete the login of an unfinished linking, and finish a customer's own closing as if it
 * were an admin's.
 */
export const finishAccounts: LiveMigration = {
  finishesUpgrade: true,
  locks: ['customer.customers'],
  sql: shutOutRelease('customer', ['insert or update or delete on customer.customers']),
};
