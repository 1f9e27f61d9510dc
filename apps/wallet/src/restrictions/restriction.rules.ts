import type { Kysely, SelectQueryBuilder } from 'kysely';
import type { WalletStatus } from '@app/contracts';
import type { RestrictionRow, WalletRow, WalletTables } from '../wallet.tables';

/** The restrictions, lifted ones too, on a wallet or on its customer. */
export function covering(
  db: Kysely<WalletTables>,
  { id, customerId }: Pick<WalletRow, 'id' | 'customerId'>,
): SelectQueryBuilder<WalletTables, 'wallet.restrictions', RestrictionRow> {
  return db
    .selectFrom('wallet.restrictions')
    .selectAll()
    .where('customerId', '=', customerId)
    .where((where) => where.or([where('walletId', 'is', null), where('walletId', '=', id)]));
}

/** The status of a wallet that is not closed. Its owner must be locked. */
export async function openStatusOf(
  db: Kysely<WalletTables>,
  wallet: Pick<WalletRow, 'id' | 'customerId'>,
): Promise<WalletStatus> {
  return (await covering(db, wallet).where('liftedAt', 'is', null).limit(1).executeTakeFirst())
    ? 'Frozen'
    : 'Active';
}

/** On the customer, or on any wallet of theirs. */
export async function isRestricted(db: Kysely<WalletTables>, customerId: string): Promise<boolean> {
  const inForce = db.selectFrom('wallet.restrictions').select('id').where('liftedAt', 'is', null);
  return (await inForce.where('customerId', '=', customerId).limit(1).executeTakeFirst()) !== undefined;
}
