import { type Connection, pagesOf, rowsOf } from '@app/platform';

/** What a transaction's entries say of it. A number is `null` if none of them has it. */
export interface EnteredLabels {
  id: string;
  /** `null` if all of them are fees. */
  type: string | null;
  description: string | null;
  reference: string | null;
  senderCustomerNumber: string | null;
  receiverCustomerNumber: string | null;
  /** The sender's or the receiver's, as a system account has it. */
  eitherCustomerNumber: string | null;
}

/** Entries of format 1 have no labels. */
const LABELS = `
  select transaction_id as id, max(type) filter (where type <> 'Fee') as type, max(description) as description, max(reference) as reference,
    max(number) filter (where side > 0) as "senderCustomerNumber", max(number) filter (where side < 0) as "receiverCustomerNumber",
    max(number) filter (where side = 0) as "eitherCustomerNumber"
  from (
    select transaction_id, type, description, reference, counterparty_customer_number as number, amount_minor as side from wallet.entries
    union all select transaction_id, type, description, reference, counterparty_customer_number, 0 from wallet.system_entries
  ) as every_entry
  where type is not null group by transaction_id order by transaction_id`;

/** Of the whole ledger, a page at a time. It leaves the connection in a transaction. */
export async function* enteredLabels(connection: Connection): AsyncGenerator<EnteredLabels[]> {
  await rowsOf(connection, 'begin read only');
  yield* pagesOf<EnteredLabels>(connection, LABELS, true);
}
