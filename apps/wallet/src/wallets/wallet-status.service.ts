import { Injectable } from '@nestjs/common';
import type { Leaving, WalletStatus } from '@app/contracts';
import { AuditTrail, Database, Outbox } from '@app/platform';
import type { Caller } from '@app/security';
import { isRestricted, openStatusOf } from '../restrictions/restriction.rules';
import type { WalletRow, WalletTables } from '../wallet.tables';
import { toWallet, type WalletDto } from './wallet.dto';
import { BalanceNotZero, CustomerClosed } from './wallet.errors';
import { walletEvent } from './wallet.events';
import { type Db, lockOwner, lockWallet, lockWalletsOf, refuseOwn } from './wallet.locks';

/** A forced posting can leave a hold in a wallet that has no balance. */
const isEmpty = ({ balanceMinor, heldMinor }: WalletRow): boolean => balanceMinor === 0n && heldMinor === 0n;

/** Closing and reopening. A repeat changes nothing. */
@Injectable()
export class WalletStatusService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
  ) {}

  close(id: string, reason: string): Promise<WalletDto> {
    return this.db.atomically(async (db) => {
      const { wallet } = await lockWallet(db, id);
      if (!isEmpty(wallet)) throw new BalanceNotZero();
      return toWallet(
        wallet.status === 'Closed' ? wallet : await this.set(db, wallet, 'Closed', 'close', reason),
      );
    });
  }

  closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }> {
    return this.db.atomically(async (db) => {
      await lockOwner(db, customerId);
      return { closed: await this.closeIfEmpty(db, customerId, reason) };
    });
  }

  leave(customerId: string, reason: string | null): Promise<Leaving> {
    return this.db.atomically(async (db) => {
      const owner = await lockOwner(db, customerId);
      // A restriction that came after the wallets were closed must not leave the closing half done.
      if (!owner?.isClosed && (await isRestricted(db, customerId))) return { obstacle: 'restricted' };
      return { obstacle: (await this.closeIfEmpty(db, customerId, reason)) ? null : 'has_money' };
    });
  }

  reopen(caller: Caller, id: string, reason: string): Promise<WalletDto> {
    return this.db.atomically(async (db) => {
      const { owner, wallet } = await lockWallet(db, id);
      refuseOwn(caller, owner);
      if (owner.isClosed) throw new CustomerClosed();
      if (wallet.status !== 'Closed') return toWallet(wallet);
      return toWallet(await this.set(db, wallet, await openStatusOf(db, wallet), 'reopen', reason));
    });
  }

  reopenAll(customerId: string, reason: string | null): Promise<void> {
    return this.db.atomically(async (db) => {
      if (!(await lockOwner(db, customerId))?.isClosed) return;
      for (const wallet of await lockWalletsOf(db, customerId, null))
        await this.set(db, wallet, await openStatusOf(db, wallet), 'reopen', reason);
      await db
        .updateTable('wallet.owners')
        .set({ isClosed: false })
        .where('customerId', '=', customerId)
        .execute();
    });
  }

  /** Gives a locked wallet a status, and audits that as `wallet.<action>`. */
  async set(
    db: Db,
    wallet: WalletRow,
    status: WalletStatus,
    action: string,
    reason: string | null,
  ): Promise<WalletRow> {
    await this.store(db, wallet, status);
    const change = { before: { status: wallet.status }, after: { status }, reason };
    await this.audit.record(db, { action: `wallet.${action}`, subjectId: wallet.id, ...change });
    return { ...wallet, status };
  }

  /** The one place where a wallet's status changes. The wallet must be locked. */
  async store(db: Db, wallet: WalletRow, status: WalletStatus): Promise<void> {
    if (status === wallet.status) return;
    await db.updateTable('wallet.wallets').set({ status }).where('id', '=', wallet.id).execute();
    await this.outbox.add(db, walletEvent('wallet.changed', { ...wallet, status }));
  }

  /** The owner must be locked. */
  private async closeIfEmpty(db: Db, customerId: string, reason: string | null): Promise<boolean> {
    const wallets = await lockWalletsOf(db, customerId, null);
    if (!wallets.every(isEmpty)) return false;
    for (const wallet of wallets)
      if (wallet.status !== 'Closed') await this.set(db, wallet, 'Closed', 'close', reason);
    await db
      .updateTable('wallet.owners')
      .set({ isClosed: true })
      .where('customerId', '=', customerId)
      .execute();
    return true;
  }
}
