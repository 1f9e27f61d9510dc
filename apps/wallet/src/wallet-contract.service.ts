import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type {
  Leaving,
  NewRestriction,
  Owner,
  OwnPage,
  PostingCommand,
  PostingOutcome,
  RefusalCode,
  WalletContract,
  WalletKeyDto,
  WalletListDto,
} from '@app/contracts';
import { Database, largestPage, newIdentity, type OrBusy, Outbox } from '@app/platform';
import { currentContext } from '@app/security';
import { EntryService } from './entries/entry.service';
import { Ledger } from './ledger/ledger.service';
import { obstacleOf } from './ledger/posting.rules';
import { isRestricted } from './restrictions/restriction.rules';
import { RestrictionService } from './restrictions/restriction.service';
import type { WalletSettings } from './wallet.settings';
import type { WalletTables } from './wallet.tables';
import { WalletStatusService } from './wallets/wallet-status.service';
import { walletEvent } from './wallets/wallet.events';
import { WalletService } from './wallets/wallet.service';

/** What this module does for the others. */
@Injectable()
export class WalletContractService implements WalletContract {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
    private readonly outbox: Outbox,
    private readonly ledger: Ledger,
    private readonly status: WalletStatusService,
    private readonly restrictions: RestrictionService,
    private readonly wallets: WalletService,
    private readonly entries: EntryService,
  ) {}

  async open(owner: Owner): Promise<void> {
    const [currency] = this.config.get('Wallet', { infer: true }).Currencies;
    await this.db.atomically(async (db) => {
      await db
        .insertInto('wallet.owners')
        .values(owner)
        .onConflict((conflict) =>
          conflict.column('customerId').doUpdateSet(owner).where('wallet.owners.attempt', '<', owner.attempt),
        )
        .execute();
      const opened = await db
        .insertInto('wallet.wallets')
        .values({ ...newIdentity(), customerId: owner.customerId, currency })
        .onConflict((conflict) => conflict.doNothing())
        .returningAll()
        .executeTakeFirst();
      if (opened) await this.outbox.add(db, walletEvent('wallet.opened', opened));
    });
  }

  /** A wallet that ever had money has entries, whose foreign key refuses this. */
  async discard(customerId: string): Promise<void> {
    await this.db.atomically(async (db) => {
      const wallets = db.deleteFrom('wallet.wallets').where('customerId', '=', customerId);
      for (const wallet of await wallets.returningAll().execute())
        await this.outbox.add(db, walletEvent('wallet.changed', { ...wallet, status: 'Closed' }));
      await db.deleteFrom('wallet.owners').where('customerId', '=', customerId).execute();
    });
  }

  closeAll(customerId: string, reason: string | null): Promise<{ closed: boolean }> {
    return this.status.closeAll(customerId, reason);
  }

  leave(customerId: string, reason: string | null): Promise<Leaving> {
    return this.status.leave(customerId, reason);
  }

  async restrict(customerId: string, restriction: NewRestriction): Promise<void> {
    const caller = currentContext()?.caller;
    if (!caller) throw new Error('A restriction has no caller to record');
    await this.restrictions.restrictForSecondOfficer(caller, customerId, restriction);
  }

  async restrictionOf(customerId: string): Promise<{ isRestricted: boolean }> {
    return { isRestricted: await isRestricted(this.db, customerId) };
  }

  listOwn({ identityId: id, walletId, cursor }: WalletListDto): Promise<OwnPage> {
    const page = largestPage(cursor);
    return walletId ? this.entries.page({ id }, walletId, page) : this.wallets.list({ id }, page);
  }

  async obstacleOf({ customerId, currency }: WalletKeyDto): Promise<{ obstacle: RefusalCode | null }> {
    const wallets = this.db.selectFrom('wallet.wallets').select('status');
    const wallet = await wallets.where((where) => where.and({ customerId, currency })).executeTakeFirst();
    return { obstacle: obstacleOf(wallet?.status) };
  }

  post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    return this.ledger.post(commands);
  }
}
