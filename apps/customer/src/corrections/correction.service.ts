import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import { AuditTrail, Database, newIdentity, Outbox, OwnAccount, Unavailable } from '@app/platform';
import { type Caller, currentContext, hasRoleFor, Policy, runInContext } from '@app/security';
import { AdminNeeded, EmailTaken, isRefusal, LoginNotManaged } from '../customer.errors';
import {
  begun,
  customerWith,
  ended,
  holdersOf,
  lockCustomer,
  lockOf,
  updateCustomer,
} from '../customer.repository';
import type { Correction, CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { type CustomerDto, toCustomer } from '../customers/customer.dto';
import { customerEvent } from '../customers/customer.events';
import { LoginDirectory } from '../logins/login.directory';
import { LinkWorker } from '../mail/link.worker';
import { Mailer } from '../mail/mailer';
import { NoticeWorker } from '../mail/notice.worker';
import type { CorrectionDto, OwnCorrectionDto } from './correction.dto';
import { changedFields, kycAfterNewEmail, refuseUnlessAllowed } from './correction.rules';

const RESTRICTED_FOR = 'The email was changed. Another officer must confirm that the customer asked for it.';

/**
 * A correction is stored, made in Keycloak, which may refuse it, and then made to the record. One that is cut
 * short is finished in the name of whoever asked, so the two differ for seconds at most while both are up.
 */
@Injectable()
export class CorrectionService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
    private readonly wallets: WalletContract,
    private readonly logins: LoginDirectory,
    private readonly mailer: Mailer,
    private readonly notices: NoticeWorker,
    private readonly links: LinkWorker,
  ) {}

  async correctOwn(caller: Caller, changes: OwnCorrectionDto): Promise<CustomerDto> {
    const { id } = await customerWith(this.db, { identityId: caller.id });
    return this.correct(id, { changes, reason: null, isOwn: true });
  }

  async correctAsStaff(
    caller: Caller,
    id: string,
    { reason, ...changes }: CorrectionDto,
  ): Promise<CustomerDto> {
    if (changes.email !== undefined && !hasRoleFor(Policy.Admin, caller)) throw new AdminNeeded();
    if ((await customerWith(this.db, { id })).identityId === caller.id) throw new OwnAccount();
    return this.correct(id, { changes, reason, isOwn: false });
  }

  /** A refusal ends a correction too, and has nobody left to hear it. */
  async resume({ id, correction: seen }: Pick<RegisteredRow, 'id' | 'correction'>): Promise<void> {
    if (!seen) return;
    await this.db.exclusively(locksOf(id, seen), async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.correction?.restrictionId !== seen.restrictionId) return;
      await runInContext(seen.context, () => this.carryOut(db, customer, seen)).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
      });
    });
  }

  private async correct(
    id: string,
    terms: Omit<Correction, 'restrictionId' | 'oldEmails'>,
  ): Promise<CustomerDto> {
    // One that was cut short may be in Keycloak already, and so comes first.
    await this.resume(await customerWith(this.db, { id }));
    return this.db.exclusively(locksOf(id, terms), async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.correction) throw new Unavailable({ cause: 'another correction has just been cut short' });
      refuseUnlessAllowed(customer, terms);
      const oldEmails = await this.emailsReplacedBy(db, customer, terms.changes.email);
      const correction = { ...terms, oldEmails, context: currentContext(), restrictionId: newIdentity().id };
      await updateCustomer(db, id, begun('correction', correction));
      return toCustomer(await this.carryOut(db, customer, correction));
    });
  }

  /** Refuses a change of email that cannot be made safely. */
  private async emailsReplacedBy(
    db: Db,
    customer: RegisteredRow,
    email: string | undefined,
  ): Promise<string[]> {
    if (email === undefined) return [];
    const login = await this.logins.get(customer.identityId);
    if (!login) throw new LoginNotManaged();
    const oldEmails = [...new Set([customer.email, login.email])].filter((each) => each && each !== email);
    if (oldEmails.length === 0) return [];
    this.mailer.require();
    await this.db.upgrade.require(db, 'A change of email');
    // Whoever chose the email could reset the password, and then act as their own second officer.
    if (await this.logins.isStaff(login.id))
      throw new LoginNotManaged({
        detail: 'The login has a staff role. Its email cannot be changed until it has none.',
      });
    return oldEmails;
  }

  private async carryOut(db: Db, customer: RegisteredRow, correction: Correction): Promise<RegisteredRow> {
    const { id, identityId } = customer;
    const { email, firstName, lastName } = correction.changes;
    const newEmail = correction.oldEmails.length > 0 ? email : undefined;
    try {
      refuseUnlessAllowed(customer, correction);
      if (newEmail) {
        if ((await holdersOf(db, newEmail)).some((holder) => holder.id !== id)) throw new EmailTaken();
        // Before the new address can reset the password.
        await this.wallets.restrict(id, { id: correction.restrictionId, reason: RESTRICTED_FOR });
      }
      // Also a name that the record has already: that is how staff settle a login which differs.
      if ((newEmail ?? firstName ?? lastName) !== undefined)
        await this.logins.update(identityId, {
          firstName,
          lastName,
          ...(newEmail && { email, emailVerified: false }),
        });
      if (newEmail) await this.logins.signOut(identityId);
      const corrected = await this.store(db, id, correction);
      if (newEmail && this.mailer.isOn) {
        this.notices.wake();
        this.links.ask('verification', newEmail);
      }
      return corrected;
    } catch (error) {
      // The check of the login undoes whatever had reached it.
      if (isRefusal(error)) await updateCustomer(db, id, { ...ended('correction'), loginDueAt: sql`now()` });
      throw error;
    }
  }

  private store(db: Db, id: string, correction: Correction): Promise<RegisteredRow> {
    const { changes, reason, oldEmails } = correction;
    return db.transaction().execute(async (transaction) => {
      const before = await lockCustomer(transaction, id);
      // An officer may have verified the old names meanwhile.
      refuseUnlessAllowed(before, correction);
      const isNewEmail = oldEmails.length > 0;
      const fields = [...new Set([...changedFields(before, correction), ...(isNewEmail ? ['email'] : [])])];
      const after = await updateCustomer(transaction, id, {
        ...changes,
        ...ended('correction'),
        ...(isNewEmail && { emailVerified: false, kycStatus: kycAfterNewEmail(before.kycStatus) }),
        // An admin has said which email is right, so the login's may be overwritten from now on.
        hasLoginAgreed: before.hasLoginAgreed || changes.email !== undefined,
        loginDueAt: sql`now()`,
      });
      if (fields.length === 0 && (correction.isOwn || !before.loginDiffers)) return after;
      for (const email of oldEmails) {
        const notice = { ...newIdentity(), customerId: id, email };
        await transaction.insertInto('customer.notices').values(notice).execute();
      }
      // The trail names the fields and never their values, which an erasure could not reach there.
      await this.audit.record(transaction, {
        action: 'customer.correct',
        subjectId: id,
        before: { kycStatus: before.kycStatus },
        after: { kycStatus: after.kycStatus, fields },
        reason,
      });
      await this.outbox.add(transaction, customerEvent('customer.changed', after));
      return after;
    });
  }
}

function locksOf(id: string, { changes: { email } }: Pick<Correction, 'changes'>): string[] {
  return email ? [id, lockOf(email)] : [id];
}
