import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, describeFailure, PeriodicWorker } from '@app/platform';
import { holdersOf, registered, updateCustomer } from '../customer.repository';
import type { CustomerTables, LinkKind } from '../customer.tables';
import { LINK_LIFE_SECONDS, LoginDirectory, MailNotSent } from '../logins/login.directory';
import { Mailer } from './mailer';

const MOST_WAITING = 1_000;
const SENT_AT_ONCE = 4;
/**
 * Per login and kind, within the time that a reset link lasts. If a stranger uses up someone's share, the links
 * that were sent for it still work.
 */
const MOST_LINKS = 3;

/**
 * Has Keycloak mail links. Nothing is looked up until the request has been answered, so that neither the answer
 * nor its time says whether an email is known. A link that a restart loses is asked for again.
 */
@Injectable()
export class LinkWorker extends PeriodicWorker {
  protected readonly pauseMs = 60_000;
  private readonly waiting: { kind: LinkKind; email: string }[] = [];

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  ask(kind: LinkKind, email: string): void {
    this.mailer.require();
    if (this.waiting.length < MOST_WAITING) this.waiting.push({ kind, email });
    else this.logger.warn(`A ${kind} link was not sent: ${MOST_WAITING} are waiting`);
    this.wake();
  }

  /** Answers with false, and mails nothing, if the login has had its share of links. */
  async mailNow(kind: LinkKind, identityId: string, customerId?: string): Promise<boolean> {
    if (!(await this.isWithinLimit(identityId, kind))) return false;
    if (customerId) await this.watchLogin(customerId);
    try {
      await this.logins.mailLink(identityId, kind);
      return true;
    } catch (error) {
      // After a timeout the mail may have left, and so it counts.
      if (error instanceof MailNotSent)
        await this.db
          .updateTable('customer.linkCounts')
          .set({ count: sql`count - 1` })
          .where((where) => where.and({ identityId, kind }))
          .execute();
      throw error;
    }
  }

  protected async round(): Promise<boolean> {
    const sendings = this.waiting
      .splice(0, SENT_AT_ONCE)
      .map(({ kind, email }) =>
        this.send(kind, email).catch((error: unknown) =>
          this.logger.warn(`A ${kind} link was not sent: ${describeFailure(error)}`),
        ),
      );
    await Promise.all(sendings);
    return this.waiting.length > 0;
  }

  private async send(kind: LinkKind, email: string): Promise<void> {
    const [holder] = await holdersOf(this.db, email);
    // A half-made registration gets no link either: whoever chose its password may be someone else.
    if (holder ? holder.status !== 'Active' : kind === 'reset') return;
    const identityId = holder?.identityId ?? (await this.loginOfNoCustomer(email));
    const login = identityId && (await this.logins.get(identityId));
    // Keycloak mails the login's email, which must not get a link if someone has changed it there.
    if (!login || (holder && login.email !== holder.email)) return;

    if (kind === 'reset' || !login.emailVerified) await this.mailNow(kind, login.id, holder?.id);
    else if (holder) await this.watchLogin(holder.id);
  }

  private async watchLogin(customerId: string): Promise<void> {
    await updateCustomer(this.db, customerId, { linkSentAt: sql`now()`, loginDueAt: sql`now()` });
  }

  private async loginOfNoCustomer(email: string): Promise<string | undefined> {
    const id = await this.logins.findMailbox(email);
    return id && !(await registered(this.db).where('identityId', '=', id).executeTakeFirst())
      ? id
      : undefined;
  }

  /** Whether the login may get one more link. If it may, that link is counted. */
  private async isWithinLimit(identityId: string, kind: LinkKind): Promise<boolean> {
    const window = sql`make_interval(secs => ${LINK_LIFE_SECONDS.reset})`;
    // A time in the future was stored before the clock was set back.
    const isOver = sql`link_counts.since not between now() - ${window} and now() + ${window}`;
    const counted = await this.db
      .insertInto('customer.linkCounts')
      .values({ identityId, kind })
      .onConflict((conflict) =>
        conflict
          .columns(['identityId', 'kind'])
          .doUpdateSet({
            since: sql`case when ${isOver} then now() else link_counts.since end`,
            count: sql`case when ${isOver} then 1 else link_counts.count + 1 end`,
          })
          .where(sql<boolean>`${isOver} or link_counts.count < ${MOST_LINKS}`),
      )
      .returning('count')
      .executeTakeFirst();
    return counted !== undefined;
  }
}
