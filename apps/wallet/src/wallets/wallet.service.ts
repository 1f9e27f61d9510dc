import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type { SelectQueryBuilder } from 'kysely';
import {
  Database,
  invalidField,
  newestFirst,
  newIdentity,
  NotFound,
  orNotFound,
  Outbox,
  toPage,
} from '@app/platform';
import type { Caller } from '@app/security';
import { openStatusOf } from '../restrictions/restriction.rules';
import type { WalletSettings } from '../wallet.settings';
import type { WalletRow, WalletTables } from '../wallet.tables';
import { toWallet, type WalletDto, type WalletPageDto, type WalletsQuery } from './wallet.dto';
import { CustomerClosed, WalletExists } from './wallet.errors';
import { walletEvent } from './wallet.events';

/** Whose wallets a read may see: one customer's, or for staff everyone's. */
export type Scope = Pick<Caller, 'id'> | 'any';

@Injectable()
export class WalletService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
    private readonly outbox: Outbox,
  ) {}

  async get(scope: Scope, id: string): Promise<WalletDto> {
    return toWallet(orNotFound(await this.visibleTo(scope).where('id', '=', id).executeTakeFirst()));
  }

  async list(scope: Scope, query: WalletsQuery): Promise<WalletPageDto> {
    let select = this.visibleTo(scope);
    if (query.id) select = select.where('id', '=', query.id);
    if (query.customerId) select = select.where('customerId', '=', query.customerId);
    if (query.currency) select = select.where('currency', '=', query.currency);
    if (query.status) select = select.where('status', '=', query.status);
    return toPage(await newestFirst(select, query).execute(), query, toWallet);
  }

  offeredCurrencies(): string[] {
    return this.config.get('Wallet.Currencies', { infer: true });
  }

  async open(caller: Caller, currency: string): Promise<WalletDto> {
    const offered = this.offeredCurrencies();
    if (!offered.includes(currency)) throw invalidField('currency', `must be one of ${offered.join(', ')}`);
    return this.db.transaction().execute(async (db) => {
      // The lock keeps a wallet from being opened while its owner is being closed or restricted.
      const owners = db.selectFrom('wallet.owners').selectAll().forShare();
      const owner = await owners.where('identityId', '=', caller.id).executeTakeFirst();
      if (!owner) throw new NotFound({ detail: 'This login belongs to no customer.' });
      if (owner.isClosed) throw new CustomerClosed();
      const wallet = { ...newIdentity(), customerId: owner.customerId, currency };
      const opened = await db
        .insertInto('wallet.wallets')
        .values({ ...wallet, status: await openStatusOf(db, wallet) })
        .onConflict((conflict) => conflict.doNothing())
        .returningAll()
        .executeTakeFirst();
      if (!opened) throw new WalletExists();
      await this.outbox.add(db, walletEvent('wallet.opened', opened));
      return toWallet(opened);
    });
  }

  private visibleTo(scope: Scope): SelectQueryBuilder<WalletTables, 'wallet.wallets', WalletRow> {
    const wallets = this.db.selectFrom('wallet.wallets').selectAll();
    if (scope === 'any') return wallets;
    const owner = this.db.selectFrom('wallet.owners').select('customerId').where('identityId', '=', scope.id);
    return wallets.where('customerId', '=', owner);
  }
}
