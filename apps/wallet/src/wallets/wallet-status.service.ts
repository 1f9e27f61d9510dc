import { Injectable } from '@nestjs/common';
import type { Transaction } from 'kysely';
import { AuditTrail, Database, orNotFound, OwnAccount } from '@app/platform';
import type { Caller } from '@app/security';
import type { WalletRow, WalletStatus, WalletTables } from '../wallet.tables';
import { toWallet, type WalletDto } from './wallet.dto';
import { BalanceNotZero, WalletClosed } from './wallet.errors';

const LEADS_TO = { freeze: 'Frozen', unfreeze: 'Active', close: 'Closed' } satisfies Record<
  string,
  WalletStatus
>;

export type StatusAction = keyof typeof LEADS_TO;

/** Freezing, unfreezing and closing. Each takes the wallet's lock, so a posting is wholly before or after it. */
@Injectable()
export class WalletStatusService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
  ) {}

  change(caller: Caller, id: string, action: StatusAction, reason: string): Promise<WalletDto> {
    return this.db.transaction().execute(async (db) => {
      const wallets = db.selectFrom('wallet.wallets').selectAll().forNoKeyUpdate();
      const wallet = orNotFound(await wallets.where('id', '=', id).executeTakeFirst());
      if (action === 'unfreeze') {
        const owners = db.selectFrom('wallet.owners').select('identityId');
        const owner = await owners.where('customerId', '=', wallet.customerId).executeTakeFirstOrThrow();
        if (owner.identityId === caller.id) throw new OwnAccount();
      }
      return toWallet(await this.apply(db, wallet, action, reason));
    });
  }

  /** `wallet` must be locked. A repeat changes nothing. */
  async apply(
    db: Transaction<WalletTables>,
    wallet: WalletRow,
    action: StatusAction,
    reason: string | null,
  ): Promise<WalletRow> {
    const status = LEADS_TO[action];
    if (wallet.status === status) return wallet;
    if (wallet.status === 'Closed') throw new WalletClosed();
    // Held money is part of the balance, so an empty wallet has no hold either.
    if (status === 'Closed' && wallet.balanceMinor !== 0n) throw new BalanceNotZero();
    await db.updateTable('wallet.wallets').set({ status }).where('id', '=', wallet.id).execute();
    await this.audit.record(db, {
      action: `wallet.${action}`,
      subjectId: wallet.id,
      before: { status: wallet.status },
      after: { status },
      reason,
    });
    return { ...wallet, status };
  }
}
