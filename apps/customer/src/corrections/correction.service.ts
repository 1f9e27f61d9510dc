import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import {
  AuditTrail,
  Database,
  newIdentity,
  Outbox,
  OwnAccount,
  refuseIfChanged,
  Unavailable,
} from '@app/platform';
import { type Caller, currentContext, hasRoleFor, Policy, runInContext } from '@app/security';
import {
  AdminNeeded,
  CustomerClosed,
  CustomerRestricted,
  EmailTaken,
  isRefusal,
  LoginNotManaged,
} from '../customer.errors';
import {
  begun,
  customerWith,
  ended,
  holdersOf,
  lockCustomer,
  lockOf,
  reviseCustomer,
  updateCustomer,
} from '../customer.repository';
import type { Correction, CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { type CustomerDto, toCustomer } from '../customers/customer.dto';
import { customerEvent } from '../customers/customer.events';
import { LoginDirectory } from '../logins/login.directory';
import { LinkWorker } from '../mail/link.worker';
import { Mailer } from '../mail/mailer';
import { NoticeQueue } from '../notices/notice.queue';
import type { CorrectionDto, OwnCorrectionDto } from './correction.dto';
import { changedFields, kycAfterNewEmail, refuseUnlessAllowed } from './correction.rules';

const RESTRICTED_FOR = 'The email was changed. Another officer must confirm that the customer asked for it.';

/**
 * A correction has three steps: the request is stored, the login is changed in Keycloak, which may refuse, and then
 * the customer's record is changed. A worker finishes one that is cut short, in the name of whoever asked. So login
 * and record differ for seconds at most, as long as Keycloak and the database are up.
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
    private readonly notices: NoticeQueue,
    private readonly links: LinkWorker,
  ) {}

  async correctOwn(caller: Caller, input: OwnCorrectionDto): Promise<CustomerDto> {
    const { version, language, timeZone, notices, ...changes } = input;
    const { id } = await customerWith(this.db, { identityId: caller.id });
    const terms = { changes, reason: null, isOwn: true };
    if (language === undefined && timeZone === undefined && !notices) return this.correct(id, version, terms);
    // The details go first, so that their refusal leaves everything as it was.
    const hasDetails = Object.values<unknown>(changes).some((value) => value !== undefined);
    if (hasDetails) await this.correct(id, version, terms);
    return this.db.exclusively(id, async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.status === 'Closed') throw new CustomerClosed();
      if (!hasDetails) refuseIfChanged(version, customer.version);
      return db.transaction().execute(async (transaction) => {
        // A thief would otherwise turn these off first, and then empty the wallet unheard.
        if (notices?.moneyOut === false && customer.notices.moneyOut !== false)
          await this.notices.tell(transaction, customer, 'moneyOutSilenced');
        // `LoginChecker` gives the login its language, so this works while Keycloak is down.
        const values = {
          language,
          timeZone,
          notices: { ...customer.notices, ...notices },
          loginDueAt: sql<Date>`now()`,
        };
        return toCustomer(await updateCustomer(transaction, id, values));
      });
    });
  }

  async correctAsStaff(
    caller: Caller,
    id: string,
    { reason, version, ...changes }: CorrectionDto,
  ): Promise<CustomerDto> {
    if (changes.email !== undefined && !hasRoleFor(Policy.Admin, caller)) throw new AdminNeeded();
    if ((await customerWith(this.db, { id })).identityId === caller.id) throw new OwnAccount();
    return this.correct(id, version, { changes, reason, isOwn: false });
  }

  /** Finishes a correction that was cut short. A refusal ends it too, and is not thrown: its request is long over. */
  async resume({ id, correction: seen }: Pick<RegisteredRow, 'id' | 'correction'>): Promise<void> {
    if (!seen) return;
    await this.db.exclusively(locksOf(id, seen), async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.correction?.restrictionId !== seen.restrictionId) return;
      await runInContext(seen.context, () => this.carryOut(db, customer, seen, true)).catch(
        (error: unknown) => {
          if (!isRefusal(error)) throw error;
        },
      );
    });
  }

  private async correct(
    id: string,
    version: number | undefined,
    terms: Pick<Correction, 'changes' | 'reason' | 'isOwn'>,
  ): Promise<CustomerDto> {
    // An earlier correction that was cut short may have reached Keycloak already, so it is finished first.
    await this.resume(await customerWith(this.db, { id }));
    return this.db.exclusively(locksOf(id, terms), async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.correction) throw new Unavailable({ cause: 'another correction has just been cut short' });
      refuseUnlessAllowed(customer, terms);
      refuseIfChanged(version, customer.version);
      await this.refuseIfRestricted(id, terms);
      const emailChange = await this.emailChangeOf(customer, terms.changes.email);
      const holders = emailChange.oldEmails.length > 0 ? await holdersOf(db, terms.changes.email ?? '') : [];
      if (holders.some((holder) => holder.id !== id)) throw new EmailTaken();
      const correction = {
        ...terms,
        ...emailChange,
        context: currentContext(),
        restrictionId: newIdentity().id,
      };
      await updateCustomer(db, id, begun('correction', correction));
      return toCustomer(await this.carryOut(db, customer, correction, false));
    });
  }

  /** Their details may be evidence. */
  private async refuseIfRestricted(id: string, { isOwn }: Pick<Correction, 'isOwn'>): Promise<void> {
    if (isOwn && (await this.wallets.standingOf([id]))[0]?.isRestricted)
      throw new CustomerRestricted({
        detail: 'Your account is restricted, so only staff can change your details.',
      });
  }

  /** What `email` takes the place of. Throws if that change cannot be made safely. */
  private async emailChangeOf(
    customer: RegisteredRow,
    email: string | undefined,
  ): Promise<Pick<Correction, 'oldEmails' | 'suspendsLogin'>> {
    if (email === undefined) return { oldEmails: [] };
    const login = await this.logins.get(customer.identityId);
    if (!login) throw new LoginNotManaged();
    const oldEmails = [...new Set([customer.email, login.email])].filter((each) => each && each !== email);
    if (oldEmails.length === 0) return { oldEmails };
    this.mailer.require();
    // An admin who gave a staff login an email of their own could reset its password, and then approve their own
    // actions with it.
    if (await this.logins.isStaff(login.id))
      throw new LoginNotManaged({
        detail: 'The login has a staff role. Its email cannot be changed until it has none.',
      });
    return { oldEmails, suspendsLogin: login.enabled };
  }

  private async carryOut(
    db: Db,
    customer: RegisteredRow,
    correction: Correction,
    isLate: boolean,
  ): Promise<RegisteredRow> {
    const { id, identityId } = customer;
    const { email, firstName, lastName } = correction.changes;
    const newEmail = correction.oldEmails.length > 0 ? email : undefined;
    try {
      refuseUnlessAllowed(customer, correction);
      if (isLate) await this.refuseIfRestricted(id, correction);

      // Keycloak gets a name even if the record has it already. That is how staff repair a login that differs from
      // the record.
      if ((newEmail ?? firstName ?? lastName) !== undefined)
        await this.logins.update(identityId, {
          firstName,
          lastName,
          // The new address could reset the password, so the login stops working until the wallets are restricted.
          ...(newEmail && { email, emailVerified: false, enabled: false }),
        });
      if (newEmail) {
        await this.logins.signOut(identityId);
        await this.wallets.restrict(id, { id: correction.restrictionId, reason: RESTRICTED_FOR });
        if (correction.suspendsLogin) await this.logins.resume(identityId);
      }
      const corrected = await this.store(db, id, correction);
      if (newEmail && this.mailer.isOn) this.links.ask('verification', newEmail);
      return corrected;
    } catch (error) {
      // The login is marked as due, so that `LoginChecker` undoes any part of the change that has reached Keycloak.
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
      const values = {
        ...changes,
        ...ended('correction'),
        ...(isNewEmail && { emailVerified: false, kycStatus: kycAfterNewEmail(before.kycStatus) }),
        // An admin has said which email is right, so the login's may be overwritten from now on.
        hasLoginAgreed: before.hasLoginAgreed || changes.email !== undefined,
        loginDueAt: sql<Date>`now()`,
      };
      if (fields.length === 0 && (correction.isOwn || !before.loginDiffers))
        return updateCustomer(transaction, id, values);
      const after = await reviseCustomer(transaction, before, values);
      for (const email of oldEmails) {
        const notice = { ...newIdentity(), customerId: id, kind: 'emailChanged', email } as const;
        await transaction.insertInto('customer.notices').values(notice).execute();
      }
      if (fields.includes('phoneNumber')) await this.notices.tell(transaction, after, 'phoneChanged');
      // The audit trail gets the fields' names and never their values, since an erasure could not remove them from
      // it.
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
