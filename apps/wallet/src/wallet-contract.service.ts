import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type { Owner, PostingCommand, PostingOutcome, WalletContract } from '@app/contracts';
import { Database, newIdentity, type OrBusy } from '@app/platform';
import { Ledger } from './ledger/ledger.service';
import type { WalletSettings } from './wallet.settings';
import type { WalletTables } from './wallet.tables';
import { WalletStatusService } from './wallets/wallet-status.service';

/** What this module does for the others. */
@Injectable()
export class WalletContractService implements WalletContract {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
    private readonly ledger: Ledger,
    private readonly status: WalletStatusService,
  ) {}

  async open(owner: Owner): Promise<void> {
    const [currency] = this.config.get('Wallet', { infer: true }).Currencies;
    await this.db.transaction().execute(async (db) => {
      await db
        .insertInto('wallet.owners')
        .values(owner)
        .onConflict((conflict) =>
          conflict.column('customerId').doUpdateSet(owner).where('wallet.owners.attempt', '<', owner.attempt),
        )
        .execute();
      await db
        .insertInto('wallet.wallets')
        .values({ ...newIdentity(), customerId: owner.customerId, currency })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    });
  }

  /** A wallet that ever had money has entries, whose foreign key refuses this. */
  async discard(customerId: string): Promise<void> {
    await this.db.transaction().execute(async (db) => {
      await db.deleteFrom('wallet.wallets').where('customerId', '=', customerId).execute();
      await db.deleteFrom('wallet.owners').where('customerId', '=', customerId).execute();
    });
  }

  closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }> {
    return this.db.transaction().execute(async (db) => {
      // The owner first: once it is locked, no wallet can be added to those read next.
      await db
        .selectFrom('wallet.owners')
        .selectAll()
        .where('customerId', '=', customerId)
        .forUpdate()
        .execute();
      const wallets = await db
        .selectFrom('wallet.wallets')
        .selectAll()
        .where('customerId', '=', customerId)
        .orderBy('id')
        .forNoKeyUpdate()
        .execute();
      if (wallets.some((wallet) => wallet.balanceMinor !== 0n)) return { closed: false };
      for (const wallet of wallets) await this.status.apply(db, wallet, 'close', reason);
      await db
        .updateTable('wallet.owners')
        .set({ isClosed: true })
        .where('customerId', '=', customerId)
        .execute();
      return { closed: true };
    });
  }

  post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.ledger.post(commands);
  }
}
