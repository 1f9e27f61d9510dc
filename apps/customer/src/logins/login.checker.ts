import { Injectable, Logger } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, Database, describeFailure, Outbox } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { isRefusal } from '../customer.errors';
import { customerWith, lockCustomer, reviseCustomer, updateCustomer } from '../customer.repository';
import type { CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { customerEvent } from '../customers/customer.events';
import { LINK_LIFE_SECONDS, type Login, LoginDirectory } from './login.directory';
import { agrees, hasNews } from './profile.rules';

/**
 * When to check the login again while a verification link is still valid. The wait is a quarter of the link's
 * age, which makes some forty checks in the day that a link lasts.
 */
const NEXT_LOOK = sql<Date | null>`case
  when not email_verified and link_sent_at > now() - make_interval(secs => ${LINK_LIFE_SECONDS.verification})
  then now() + greatest((now() - link_sent_at) / 4, interval '2 seconds') end`;

/** Reading one's record waits no longer than this for Keycloak, and after a failure not at all for a while. */
const GLANCE_TIMEOUT_MS = 2_000;
const GLANCE_PAUSE_MS = 10_000;

/** Compares a customer with their login, since Keycloak tells nobody of a changed profile or a verified email. */
@Injectable()
export class LoginChecker {
  private readonly logger = new Logger(LoginChecker.name);
  private nextGlanceAtMs = 0;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
  ) {}

  /**
   * The caller's record. If their token differs from it, or their email is unverified, Keycloak is asked first: nothing is copied from the
   * token itself.
   */
  async recordOf(caller: Caller): Promise<RegisteredRow> {
    const customer = await customerWith(this.db, { identityId: caller.id });
    // A token from before the last check has nothing new to tell. Its time is in whole seconds, and so is rounded up.
    const issuedByMs = (Number(caller.claims?.iat) + 1) * 1_000;
    if (!hasNews(caller, customer) || customer.loginCheckedAt.getTime() > issuedByMs)
      return (await this.isVerifiedMeanwhile(customer))
        ? ((await this.check(customer.id)) ?? customer)
        : customer;
    // Noted before the check. If that fails, the worker repeats it, and later requests do not wait for Keycloak.
    await this.db.atomically((db) =>
      updateCustomer(db, customer.id, { loginCheckedAt: sql`now()`, loginDueAt: sql`now()` }),
    );
    return (await this.check(customer.id)) ?? customer;
  }

  /** The link may have been followed in another browser, which no token of this session tells. */
  private async isVerifiedMeanwhile({
    identityId,
    email,
    emailVerified,
    status,
  }: RegisteredRow): Promise<boolean> {
    if (emailVerified || status !== 'Active' || performance.now() < this.nextGlanceAtMs) return false;
    try {
      const login = await this.logins.get(identityId, GLANCE_TIMEOUT_MS);
      return login?.emailVerified === true && login.email === email;
    } catch {
      this.nextGlanceAtMs = performance.now() + GLANCE_PAUSE_MS;
      return false;
    }
  }

  /** Never rejects. After a failure it answers with nothing, and the login stays due for a check. */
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
    // During a correction the login is meant to differ from the record, so nothing is compared.
    if (customer.correction) return customer;
    const login = customer.erasedAt ? undefined : await this.logins.get(customer.identityId);
    const isNewlyVerified = login?.emailVerified && login.email === customer.email && !customer.emailVerified;
    const verified = isNewlyVerified ? await this.noteVerified(db, customer) : customer;
    const isSettled = !login || agrees(customer, login) || (await this.putBack(db, verified, login));
    if (login && customer.language && login.language !== customer.language)
      await this.logins.setLanguage(login.id, customer.language);
    // A closed customer is not flagged, since staff could not correct them.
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
    // A login that has never agreed with the record is left alone. In data of format 1, an email could be changed
    // only in Keycloak's console, so the login may be the one that is right.
    if (!customer.hasLoginAgreed) return false;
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

  /**
   * The KYC status is raised only when the email is first seen verified, so it stays down if an officer lowers
   * it later.
   */
  private noteVerified(
    db: Db,
    { id, identityId, hasLoginAgreed, linkSentAt }: RegisteredRow,
  ): Promise<RegisteredRow> {
    // A customer from format 1 may have verified long ago, and an officer may have lowered the status since.
    const isNews = hasLoginAgreed || linkSentAt !== null;
    const context = {
      requestId: '',
      ...currentContext(),
      caller: { id: identityId, name: identityId, roles: [] },
    };
    return db.transaction().execute(async (transaction) => {
      const before = await lockCustomer(transaction, id);
      const { kycStatus: was, status } = before;
      const kycStatus = isNews && was === 'Unverified' && status === 'Active' ? 'EmailVerified' : was;
      const after = { emailVerified: true, kycStatus };
      const customer = await runInContext(context, () => reviseCustomer(transaction, before, after));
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
