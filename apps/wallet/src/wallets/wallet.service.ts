import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import type { SelectQueryBuilder } from 'kysely';
import {
  Batcher,
  columnsOf,
  Database,
  invalidField,
  newestFirst,
  newIdentity,
  NotFound,
  orNotFound,
  Outbox,
  type Statement,
  toPage,
} from '@app/platform';
import type { Caller } from '@app/security';
import { openStatusOf } from '../restrictions/restriction.rules';
import type { WalletSettings } from '../wallet.settings';
import type { WalletRow, WalletTables } from '../wallet.tables';
import {
  SHOWN_FIELDS,
  type ShownWallet,
  toWallet,
  type WalletDto,
  type WalletPageDto,
  type WalletsQuery,
} from './wallet.dto';
import { CustomerClosed, WalletExists } from './wallet.errors';
import { walletEvent } from './wallet.events';

/** Whose wallets a read may see: one customer's, or for staff everyone's. */
export type Scope = Pick<Caller, 'id'> | 'any';

const OF_LOGINS = `
  select identity_id as "identityId", owned.* from wallet.owners, lateral (
    select ${columnsOf(SHOWN_FIELDS)} from wallet.wallets where customer_id = owners.customer_id offset 0
  ) as owned
  where identity_id = any($1) order by id desc`;

@Injectable()
export class WalletService {
  /** Every open app asks for its wallets every few seconds, so those who ask at the same moment share a statement. */
  private readonly ofLogin = new Batcher(async (identityIds: string[]) => {
    const statement: Statement<ShownWallet & { identityId: string }> = {
      sql: OF_LOGINS,
      parameters: [identityIds],
    };
    const [rows] = await this.db.readPrepared(statement);
    return identityIds.map((id) => rows.filter((row) => row.identityId === id));
  });

  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
    private readonly outbox: Outbox,
  ) {}

  async get(scope: Scope, id: string): Promise<WalletDto> {
    return toWallet(orNotFound(await this.visibleTo(scope).where('id', '=', id).executeTakeFirst()));
  }

  async list(scope: Scope, query: WalletsQuery): Promise<WalletPageDto> {
    const isFiltered = query.id ?? query.customerId ?? query.currency ?? query.status ?? query.cursor;
    if (scope !== 'any' && !isFiltered) return toPage(await this.ofLogin.submit(scope.id), query, toWallet);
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
    if (!offered.includes(currency))
      throw invalidField('currency', 'not_one_of', `must be one of ${offered.join(', ')}`, {
        choices: offered,
      });
    return this.db.atomically(async (db) => {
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
