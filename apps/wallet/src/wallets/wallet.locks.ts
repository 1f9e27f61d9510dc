import type { Transaction } from 'kysely';
import { orNotFound, OwnAccount } from '@app/platform';
import type { Caller } from '@app/security';
import type { OwnerRow, WalletRow, WalletTables } from '../wallet.tables';

export type Db = Transaction<WalletTables>;

/**
 * Whatever changes a wallet's status locks its owner first. No wallet can then be opened beside those that it
 * locks next, and a posting is wholly before or after the change.
 */
export function lockOwner(db: Db, customerId: string): Promise<OwnerRow | undefined> {
  const owners = db.selectFrom('wallet.owners').selectAll().forNoKeyUpdate();
  return owners.where('customerId', '=', customerId).executeTakeFirst();
}

/** Keeps an owner from being closed or restricted while a wallet of theirs is being opened. */
export function shareOwner(
  db: Db,
  key: { customerId: string } | { identityId: string },
): Promise<OwnerRow | undefined> {
  const owners = db.selectFrom('wallet.owners').selectAll().forShare();
  return owners.where((where) => where.and(key)).executeTakeFirst();
}

/** One of a locked owner's wallets, or with `null` all of them. */
export function lockWalletsOf(db: Db, customerId: string, walletId: string | null): Promise<WalletRow[]> {
  const wallets = db.selectFrom('wallet.wallets').selectAll().where('customerId', '=', customerId);
  return (walletId === null ? wallets : wallets.where('id', '=', walletId))
    .orderBy('id')
    .forNoKeyUpdate()
    .execute();
}

export async function lockWallet(db: Db, id: string): Promise<{ owner: OwnerRow; wallet: WalletRow }> {
  const found = db.selectFrom('wallet.wallets').select('customerId').where('id', '=', id);
  const { customerId } = orNotFound(await found.executeTakeFirst());
  const owner = orNotFound(await lockOwner(db, customerId));
  return { owner, wallet: orNotFound((await lockWalletsOf(db, customerId, id))[0]) };
}

/** Staff may be customers too, and must leave it to a colleague to free their own money. */
export function refuseOwn(caller: Caller, owner: OwnerRow): void {
  if (owner.identityId === caller.id) throw new OwnAccount();
}
