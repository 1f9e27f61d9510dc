import type { IndexedMigration } from '@app/platform';

const BY_RECEIVER =
  'transaction.transactions (receiver_customer_number, id) where receiver_customer_number is not null';

/** A receiver sees only what is completed. In one index, each page would first pass all that others had failed to send. */
export const received: IndexedMigration = {
  sql: '',
  indexes: {
    transactions_received: { on: `${BY_RECEIVER} and status = 'Completed'` },
    transactions_not_received: { on: `${BY_RECEIVER} and status <> 'Completed'` },
  },
};

/** The index that had both. */
export const finishReceived = 'drop index transaction.transactions_receiver_customer_number_id_idx';
