import { Injectable } from '@nestjs/common';
import { WalletContract } from '@app/contracts';
import { AuditTrail, Database, newIdentity, OwnAccount } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { CustomerClosed, LoginNotManaged } from '../customer.errors';
import { begun, customerWith, ended, lockCustomer, updateCustomer } from '../customer.repository';
import type { CustomerTables, RegisteredRow } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import type { PasswordAgeDto } from '../logins/login.dto';
import { NoticeQueue } from '../notices/notice.queue';

const LOCKED_FOR =
  'The customer locked their account. Before you lift this, have them choose a new password, and check their waiting withdrawals.';

/** What a customer does who thinks that someone else has their password. */
@Injectable()
export class LockService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly wallets: WalletContract,
    private readonly logins: LoginDirectory,
    private readonly notices: NoticeQueue,
  ) {}

  /** The wish is stored first, so that a worker finishes it. It waits for no other work on the customer, which a thief could supply. */
  async lock(caller: Caller): Promise<void> {
    const { id } = await customerWith(this.db, { identityId: caller.id });
    const customer = await this.db.atomically(async (db) => {
      const before = await lockCustomer(db, id);
      if (before.status === 'Closed') throw new CustomerClosed();
      if (before.locking) return before;
      await this.audit.record(db, { action: 'customer.lock', subjectId: id, after: {} });
      return updateCustomer(
        db,
        id,
        begun('locking', { context: currentContext(), restrictionId: newIdentity().id }),
      );
    });
    await this.finish(customer);
  }

  /** Each step is taken whether or not the other fails: either alone hinders a thief. */
  async finish({
    id,
    identityId,
    locking,
  }: Pick<RegisteredRow, 'id' | 'identityId' | 'locking'>): Promise<void> {
    if (!locking) return;
    const { context, restrictionId } = locking;
    const steps = await runInContext(context, () =>
      Promise.allSettled([
        this.wallets.restrict(id, { id: restrictionId, reason: LOCKED_FOR }),
        this.logins.signOut(identityId),
      ]),
    );
    // The sessions of a login that is not ours cannot be ended by any retry.
    for (const step of steps)
      if (step.status === 'rejected' && !(step.reason instanceof LoginNotManaged)) throw step.reason;

    await this.db.atomically(async (db) => {
      const customer = await lockCustomer(db, id);
      if (customer.locking?.restrictionId !== restrictionId) return;
      await updateCustomer(db, id, ended('locking'));
      await this.notices.tell(db, customer, 'locked');
    });
  }

  /** Whoever knew the password before a lock still does, unless this is later. */
  async passwordAge(id: string): Promise<PasswordAgeDto> {
    const { identityId } = await customerWith(this.db, { id });
    return { changedAt: (await this.logins.passwordSetAt(identityId))?.toISOString() ?? null };
  }

  async signOutOwn(caller: Caller): Promise<void> {
    await this.signOut(await customerWith(this.db, { identityId: caller.id }), null);
  }

  async signOutOther(caller: Caller, id: string, reason: string | null): Promise<void> {
    const customer = await customerWith(this.db, { id });
    if (customer.identityId === caller.id) throw new OwnAccount();
    await this.signOut(customer, reason);
  }

  private async signOut({ id, identityId }: RegisteredRow, reason: string | null): Promise<void> {
    await this.audit.recordAlone({ action: 'customer.sign-out', subjectId: id, after: {}, reason });
    await this.logins.signOut(identityId);
  }
}
