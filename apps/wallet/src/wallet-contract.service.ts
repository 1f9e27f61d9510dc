import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type {
  Books,
  BooksQuery,
  Leaving,
  NewRestriction,
  Owner,
  OwnPage,
  PostingCommand,
  PostingOutcome,
  Standing,
  WalletContract,
  WalletListDto,
} from '@app/contracts';
import {
  BUSY,
  Busy,
  Database,
  largestPage,
  newIdentity,
  type OrBusy,
  Outbox,
  type Statement,
} from '@app/platform';
import { currentContext } from '@app/security';
import { booksAt, lastMoment } from './accounts/books.reader';
import { EntryService } from './entries/entry.service';
import { Ledger } from './ledger/ledger.service';
import { RestrictionService } from './restrictions/restriction.service';
import type { WalletSettings } from './wallet.settings';
import type { WalletTables } from './wallet.tables';
import { WalletStatusService } from './wallets/wallet-status.service';
import { walletEvent } from './wallets/wallet.events';
import { WalletService } from './wallets/wallet.service';

const STANDINGS = `
  select exists (select from wallet.owners where customer_id = asked.id and is_closed) as "isClosed",
    exists (select from wallet.restrictions where customer_id = asked.id and lifted_at is null) as "isRestricted",
    to_json(array(
      select json_build_object('currency', currency, 'status', status, 'balanceMinor', balance_minor::text,
        'availableMinor', (balance_minor - held_minor)::text)
      from wallet.wallets where customer_id = asked.id
    )) as wallets
  from unnest($1::uuid[]) with ordinality as asked (id, place) order by place`;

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

  currencies(): Promise<[string, ...string[]]> {
    return Promise.resolve(this.config.get('Wallet', { infer: true }).Currencies);
  }

  now(): Promise<{ atMs: number }> {
    return lastMoment(this.db);
  }

  booksAt(query: BooksQuery): Promise<Books> {
    return booksAt(this.db, query);
  }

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
    await this.restrictions.restrictOnce(caller, customerId, restriction);
  }

  reopenAll(customerId: string, reason: string | null): Promise<void> {
    return this.status.reopenAll(customerId, reason);
  }

  async standingOf(customerIds: string[]): Promise<Standing[]> {
    const [rows] = await this.db.readPrepared<[Statement<Standing>]>({
      sql: STANDINGS,
      parameters: [customerIds],
    });
    return rows;
  }

  listOwn({ identityId: id, walletId, cursor }: WalletListDto): Promise<OwnPage> {
    const page = largestPage(cursor);
    return walletId ? this.entries.page({ id }, walletId, page) : this.wallets.list({ id }, page);
  }

  async post(commands: PostingCommand[]): Promise<OrBusy<PostingOutcome>[]> {
    const opening = commands.filter(({ legs }) => legs.some(({ opensWallet }) => opensWallet));
    const busy = new Set<PostingCommand>();
    for (const command of opening) if (!(await this.openWalletsOf(command))) busy.add(command);
    if (busy.size === 0) return this.ledger.post(commands);
    const outcomes = await this.ledger.post(commands.filter((command) => !busy.has(command)));
    return commands.map((command) =>
      busy.has(command) ? BUSY : (outcomes.shift() as OrBusy<PostingOutcome>),
    );
  }

  /** False if someone else holds an owner's lock. */
  private async openWalletsOf({ legs }: PostingCommand): Promise<boolean> {
    try {
      for (const { customerId, currency, opensWallet } of legs)
        if (opensWallet && customerId) await this.wallets.openIfMissing(customerId, currency);
      return true;
    } catch (error) {
      if (error instanceof Busy) return false;
      throw error;
    }
  }
}
