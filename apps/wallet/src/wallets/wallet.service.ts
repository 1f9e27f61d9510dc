import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { type SelectQueryBuilder, sql } from 'kysely';
import {
  AuditTrail,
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
import type { OwnerRow, WalletRow, WalletTables } from '../wallet.tables';
import {
  SHOWN_FIELDS,
  type ShownWallet,
  StaffOpenWalletDto,
  toWallet,
  type WalletDto,
  type WalletPageDto,
  type WalletsQuery,
} from './wallet.dto';
import { CustomerClosed, WalletExists } from './wallet.errors';
import { walletEvent } from './wallet.events';
import { type Db, refuseOwn, shareOwner } from './wallet.locks';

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
  private readonly ofLogin = new Batcher('read wallets', async (identityIds: string[]) => {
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
    private readonly audit: AuditTrail,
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
    if (query.inDebt)
      select = select.where('shortfallMinor', query.inDebt === 'true' ? '>' : '=', sql.lit(0n));
    return toPage(await newestFirst(select, query).execute(), query, toWallet);
  }

  offeredCurrencies(): string[] {
    return this.config.get('Wallet.Currencies', { infer: true });
  }

  async open(caller: Caller, currency: string): Promise<WalletDto> {
    this.refuseUnlessOffered(currency);
    return this.db.atomically(async (db) => {
      const owner = await shareOwner(db, { identityId: caller.id });
      if (!owner) throw new NotFound({ detail: 'This login belongs to no customer.' });
      return this.openOrRefuse(db, owner, currency);
    });
  }

  async openAsStaff(
    caller: Caller,
    { customerId, currency, reason }: StaffOpenWalletDto,
  ): Promise<WalletDto> {
    this.refuseUnlessOffered(currency);
    return this.db.atomically(async (db) => {
      const owner = orNotFound(await shareOwner(db, { customerId }));
      refuseOwn(caller, owner);
      const after = await this.openOrRefuse(db, owner, currency);
      await this.audit.record(db, { action: 'wallet.open', subjectId: after.id, after, reason });
      return after;
    });
  }

  /** For a posting, which is refused if the wallet is still missing afterwards. It waits for no lock. */
  async openIfMissing(customerId: string, currency: string): Promise<void> {
    const known = this.visibleTo('any').where((where) => where.and({ customerId, currency }));
    if (!this.offeredCurrencies().includes(currency) || (await known.executeTakeFirst())) return;
    await this.db.transaction().execute(async (db) => {
      await sql`set local lock_timeout = 25`.execute(db);
      const owner = await shareOwner(db, { customerId });
      if (owner && !owner.isClosed) await this.insert(db, owner, currency);
    });
  }

  private refuseUnlessOffered(currency: string): void {
    const choices = this.offeredCurrencies();
    if (!choices.includes(currency))
      throw invalidField('currency', 'not_one_of', `must be one of ${choices.join(', ')}`, { choices });
  }

  private async openOrRefuse(db: Db, owner: OwnerRow, currency: string): Promise<WalletDto> {
    if (owner.isClosed) throw new CustomerClosed();
    const opened = await this.insert(db, owner, currency);
    if (!opened) throw new WalletExists();
    return toWallet(opened);
  }

  private async insert(db: Db, { customerId }: OwnerRow, currency: string): Promise<WalletRow | undefined> {
    const wallet = { ...newIdentity(), customerId, currency };
    const opened = await db
      .insertInto('wallet.wallets')
      .values({ ...wallet, status: await openStatusOf(db, wallet) })
      .onConflict((conflict) => conflict.doNothing())
      .returningAll()
      .executeTakeFirst();
    if (opened) await this.outbox.add(db, walletEvent('wallet.opened', opened));
    return opened;
  }

  private visibleTo(scope: Scope): SelectQueryBuilder<WalletTables, 'wallet.wallets', WalletRow> {
    const wallets = this.db.selectFrom('wallet.wallets').selectAll();
    if (scope === 'any') return wallets;
    const owner = this.db.selectFrom('wallet.owners').select('customerId').where('identityId', '=', scope.id);
    return wallets.where('customerId', '=', owner);
  }
}
