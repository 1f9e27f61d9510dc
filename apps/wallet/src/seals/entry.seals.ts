import { SYSTEM_ACCOUNTS } from '@app/contracts';
import { sealedTime, type SealSource, type Unit } from '@app/platform';
import type { LedgerDraft } from '../ledger/ledger.draft';
import type { EntryLabels } from '../wallet.tables';

const LABELS = 'type, description, counterparty_customer_number, reference';

/** All entries of a transaction are written in one commit, and sealed as one. `unitsIn` must give the same fields. */
export const ENTRY_SEALS: SealSource = {
  name: 'entries',
  place: (id) => `The ledger's record of transaction ${id}`,
  row: ([first, walletId, , , position]) =>
    SYSTEM_ACCOUNTS.some((account) => account === first)
      ? `an entry in ${first}`
      : `entry ${first} (number ${position} of wallet ${walletId})`,
  rows: `
    select transaction_id as id, to_json(array[entries.id::text, wallet_id::text, customer_id::text, currency, position::text,
      amount_minor::text, balance_after_minor::text, is_forced::text, ${LABELS}, ${sealedTime('entries.created_at')}]) as fields
    from wallet.entries left join wallet.wallets on wallets.id = wallet_id
    union all
    select transaction_id, to_json(array[account, currency, amount_minor::text, ${LABELS}, ${sealedTime('created_at')}])
    from wallet.system_entries`,
};

export function unitsIn({ entries, systemEntries, now }: LedgerDraft): Unit[] {
  const time = `${now.getTime()}000`;
  const units = new Map<string, Unit>();
  const add = (entry: EntryLabels & { transactionId: string }, ...fields: string[]): void => {
    const { transactionId: id, type, description, counterpartyCustomerNumber, reference } = entry;
    const row = [...fields, type, description, counterpartyCustomerNumber, reference, time];
    if (!units.get(id)?.rows.push(row)) units.set(id, { id, rows: [row] });
  };
  for (const entry of entries) {
    const { id, walletId, customerId, currency, position, amountMinor, balanceAfterMinor, isForced } = entry;
    add(
      entry,
      id,
      walletId,
      customerId,
      currency,
      ...[position, amountMinor, balanceAfterMinor, isForced].map(String),
    );
  }
  for (const entry of systemEntries) add(entry, entry.account, entry.currency, String(entry.amountMinor));
  return [...units.values()];
}
