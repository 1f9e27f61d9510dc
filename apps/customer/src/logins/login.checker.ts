import { Injectable, Logger } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, Database, describeFailure, Outbox } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { isRefusal } from '../customer.errors';
import { customerWith, lockCustomer, updateCustomer } from '../customer.repository';
import type { CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { customerEvent } from '../customers/customer.events';
import { LINK_LIFE_SECONDS, type Login, LoginDirectory } from './login.directory';
import { agrees, hasNews } from './profile.rules';

/** While a link may be followed: after a quarter of its age, which makes some forty looks in its day. */
const NEXT_LOOK = sql<Date | null>`case
  when not email_verified and link_sent_at > now() - make_interval(secs => ${LINK_LIFE_SECONDS.verification})
  then now() + greatest((now() - link_sent_at) / 4, interval '2 seconds') end`;

/** Compares a customer with their login, since Keycloak tells nobody of a changed profile or a verified email. */
@Injectable()
export class LoginChecker {
  private readonly logger = new Logger(LoginChecker.name);

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
  ) {}

  /** The caller's record, after a look at Keycloak if their token has news. The token itself is never believed. */
  async recordOf(caller: Caller): Promise<RegisteredRow> {
    const customer = await customerWith(this.db, { identityId: caller.id });
    // A token is dated to the second. Once a look has come after it, what it says is old.
    const issuedByMs = (Number(caller.claims?.iat) + 1) * 1_000;
    if (!hasNews(caller, customer) || customer.loginCheckedAt.getTime() > issuedByMs) return customer;
    // If this look fails, the worker takes the next one, and no later request waits for Keycloak.
    await updateCustomer(this.db, customer.id, { loginCheckedAt: sql`now()`, loginDueAt: sql`now()` });
    return (await this.check(customer.id)) ?? customer;
  }

  /** Never rejects: a login that is due stays so until a look succeeds. */
  check(id: string): Promise<RegisteredRow | undefined> {
    return this.db
      .exclusively(id, (db) => this.compare(db, id))
      .catch((error: unknown) => {
        this.logger.warn(`The login of customer ${id} was not checked: ${describeFailure(error)}`);
        return undefined;
      });
  }

  private async compare(db: Db, id: string): Promise<RegisteredRow> {
    const customer = await customerWith(db, { id });
    // Keycloak is rightly ahead of the record until that is finished.
    // A process of the last release may have cleared the mark by which the worker finds it.
    if (customer.correction)
      return updateCustomer(db, id, { unfinishedSince: sql`coalesce(unfinished_since, now())` });
    const login = customer.erasedAt ? undefined : await this.logins.get(customer.identityId);
    const isNewlyVerified = login?.emailVerified && login.email === customer.email && !customer.emailVerified;
    const verified = isNewlyVerified ? await this.noteVerified(db, customer) : customer;
    const isSettled = !login || agrees(customer, login) || (await this.putBack(db, verified, login));
    // Staff can correct no closed customer.
    const loginDiffers = !isSettled && customer.status === 'Active';
    if (loginDiffers && !customer.loginDiffers)
      this.logger.warn(
        `The login of customer ${id} has other names or another email. Staff must correct the customer`,
      );
    return updateCustomer(db, id, {
      hasLoginAgreed: customer.hasLoginAgreed || (login !== undefined && isSettled),
      loginDiffers,
      loginCheckedAt: sql`now()`,
      loginDueAt: NEXT_LOOK,
    });
  }

  private async putBack(db: Db, customer: RegisteredRow, login: Login): Promise<boolean> {
    // Before there were corrections, Keycloak's console was the only way to change an email.
    if (!customer.hasLoginAgreed || !(await this.db.upgrade.isOpen(db))) return false;
    const { id, email, emailVerified, firstName, lastName } = customer;
    try {
      await this.logins.update(login.id, {
        firstName,
        lastName,
        ...(login.email !== email && { email, emailVerified }),
      });
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
    this.logger.warn(`The login of customer ${id} was changed in Keycloak, and has been changed back`);
    return true;
  }

  /** Only this moment raises the KYC status, so an officer who lowers it later has the last word. */
  private noteVerified(
    db: Db,
    { id, identityId, hasLoginAgreed, linkSentAt }: RegisteredRow,
  ): Promise<RegisteredRow> {
    // At the first look at an earlier release's customer, the officer's word may be the later one.
    const isNews = hasLoginAgreed || linkSentAt !== null;
    const context = {
      requestId: '',
      ...currentContext(),
      caller: { id: identityId, name: identityId, roles: [] },
    };
    return db.transaction().execute(async (transaction) => {
      const { kycStatus: was, status } = await lockCustomer(transaction, id);
      const kycStatus = isNews && was === 'Unverified' && status === 'Active' ? 'EmailVerified' : was;
      const after = { emailVerified: true, kycStatus };
      const customer = await updateCustomer(transaction, id, after);
      const change = {
        action: 'customer.verify-email',
        subjectId: id,
        before: { emailVerified: false, kycStatus: was },
        after,
      };
      await runInContext(context, () => this.audit.record(transaction, change));
      await this.outbox.add(transaction, customerEvent('customer.changed', customer));
      return customer;
    });
  }
}
