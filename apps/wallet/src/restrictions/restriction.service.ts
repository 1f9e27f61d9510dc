import { Injectable } from '@nestjs/common';
import { type Kysely, sql, type UpdateQueryBuilder, type UpdateResult } from 'kysely';
import type { NewRestriction } from '@app/contracts';
import { AuditTrail, Database, newestFirst, newIdentity, orNotFound, toPage } from '@app/platform';
import type { Caller } from '@app/security';
import type { RestrictionRow, WalletRow, WalletTables } from '../wallet.tables';
import { WalletStatusService } from '../wallets/wallet-status.service';
import { toWallet, type WalletDto } from '../wallets/wallet.dto';
import { SecondOfficerNeeded, WalletClosed } from '../wallets/wallet.errors';
import { type Db, lockOwner, lockWallet, lockWalletsOf, refuseOwn } from '../wallets/wallet.locks';
import {
  type RestrictDto,
  type RestrictionDto,
  type RestrictionPageDto,
  type RestrictionsQuery,
  toRestriction,
} from './restriction.dto';
import { covering, openStatusOf } from './restriction.rules';

type Terms = Pick<RestrictionRow, 'customerId' | 'walletId' | 'isFreeze' | 'reason'> &
  Partial<Pick<RestrictionRow, 'id' | 'needsSecondOfficer' | 'isOwnLock'>>;

/** A wallet is `Frozen` while any restriction covers it. The ledger reads only that status. */
@Injectable()
export class RestrictionService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
    private readonly status: WalletStatusService,
  ) {}

  get(id: string): Promise<RestrictionDto> {
    return read(this.db, id);
  }

  async list(query: RestrictionsQuery): Promise<RestrictionPageDto> {
    const { customerId, walletId, isActive } = query;
    let select = this.db.selectFrom('wallet.restrictions').selectAll();
    if (walletId) {
      const wallet = await this.db
        .selectFrom('wallet.wallets')
        .selectAll()
        .where('id', '=', walletId)
        .executeTakeFirst();
      if (!wallet) return { items: [], nextCursor: null };
      select = covering(this.db, wallet);
    }
    if (customerId) select = select.where('customerId', '=', customerId);
    if (isActive) select = select.where('liftedAt', isActive === 'true' ? 'is' : 'is not', null);
    return toPage(await newestFirst(select, query).execute(), query, toRestriction);
  }

  restrict(caller: Caller, input: RestrictDto): Promise<RestrictionDto> {
    return this.db.atomically(async (db) => {
      const { walletId = null, reason } = input;
      const { customerId } = walletId
        ? refuseClosed((await lockWallet(db, walletId)).wallet)
        : orNotFound(await lockOwner(db, input.customerId ?? ''));
      const made = await insert(db, caller, { customerId, walletId, isFreeze: false, reason });
      return this.carryOut(db, 'restriction.create', made, reason);
    });
  }

  /** A repeat changes nothing, also once the restriction has been lifted. Nor does a customer's second lock. */
  restrictOnce(caller: Caller, customerId: string, { id, reason }: NewRestriction): Promise<void> {
    return this.db.atomically(async (db) => {
      const isOwnLock = orNotFound(await lockOwner(db, customerId)).identityId === caller.id;
      const earlier = db.selectFrom('wallet.restrictions').select('id').where('customerId', '=', customerId);
      const isRepeat = sql<boolean>`(id = ${id} or (${isOwnLock} and is_own_lock and lifted_at is null))`;
      if (await earlier.where(isRepeat).executeTakeFirst()) return;
      const terms = {
        id,
        customerId,
        walletId: null,
        isFreeze: false,
        needsSecondOfficer: !isOwnLock,
        isOwnLock,
        reason,
      };
      await this.carryOut(db, 'restriction.create', await insert(db, caller, terms), reason);
    });
  }

  /** A repeat changes nothing. */
  lift(caller: Caller, id: string, reason: string): Promise<RestrictionDto> {
    return this.db.atomically(async (db) => {
      const { customerId, needsSecondOfficer, createdBy } = await read(db, id);
      refuseOwn(caller, orNotFound(await lockOwner(db, customerId)));
      if (needsSecondOfficer && createdBy === caller.id) throw new SecondOfficerNeeded();
      const lifted = await lifting(db, caller, reason).where('id', '=', id).returningAll().executeTakeFirst();
      return lifted ? this.carryOut(db, 'restriction.lift', lifted, reason) : read(db, id);
    });
  }

  /** Each is a restriction of its own. */
  freeze(caller: Caller, walletId: string, reason: string): Promise<WalletDto> {
    return this.db.atomically(async (db) => {
      const wallet = refuseClosed((await lockWallet(db, walletId)).wallet);
      const terms = { customerId: wallet.customerId, walletId, isFreeze: true, reason };
      await insert(db, caller, terms);
      return toWallet(await this.status.set(db, wallet, 'Frozen', 'freeze', reason));
    });
  }

  /** Lifts what `freeze` has set, and nothing else. */
  unfreeze(caller: Caller, walletId: string, reason: string): Promise<WalletDto> {
    return this.db.atomically(async (db) => {
      const { owner, wallet } = await lockWallet(db, walletId);
      refuseOwn(caller, owner);
      refuseClosed(wallet);
      const { numUpdatedRows } = await lifting(db, caller, reason)
        .where('customerId', '=', wallet.customerId)
        .where('walletId', '=', walletId)
        .where('isFreeze', '=', true)
        .executeTakeFirst();
      const status = await openStatusOf(db, wallet);
      const isRepeat = numUpdatedRows === 0n && status === wallet.status;
      return toWallet(isRepeat ? wallet : await this.status.set(db, wallet, status, 'unfreeze', reason));
    });
  }

  /** Brings the status of the wallets that a restriction covers in line, and audits it. */
  private async carryOut(
    db: Db,
    action: string,
    row: RestrictionRow,
    reason: string,
  ): Promise<RestrictionDto> {
    for (const wallet of await lockWalletsOf(db, row.customerId, row.walletId)) {
      if (wallet.status !== 'Closed') await this.status.store(db, wallet, await openStatusOf(db, wallet));
    }
    const after = toRestriction(row);
    await this.audit.record(db, { action, subjectId: row.walletId ?? row.customerId, after, reason });
    return after;
  }
}

async function read(db: Kysely<WalletTables>, id: string): Promise<RestrictionDto> {
  const all = db.selectFrom('wallet.restrictions').selectAll();
  return toRestriction(orNotFound(await all.where('id', '=', id).executeTakeFirst()));
}

function refuseClosed(wallet: WalletRow): WalletRow {
  if (wallet.status === 'Closed') throw new WalletClosed();
  return wallet;
}

function insert(db: Db, caller: Caller, terms: Terms): Promise<RestrictionRow> {
  const values = { ...newIdentity(), ...terms, createdBy: caller.id };
  return db.insertInto('wallet.restrictions').values(values).returningAll().executeTakeFirstOrThrow();
}

function lifting(
  db: Db,
  caller: Caller,
  liftReason: string,
): UpdateQueryBuilder<WalletTables, 'wallet.restrictions', 'wallet.restrictions', UpdateResult> {
  return db
    .updateTable('wallet.restrictions')
    .set({ liftedBy: caller.id, liftedAt: new Date(), liftReason })
    .where('liftedAt', 'is', null);
}
