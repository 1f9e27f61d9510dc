import { Injectable, type OnModuleInit } from '@nestjs/common';
import { sql } from 'kysely';
import { Counter } from 'prom-client';
import { Database, DAY_MS, describeFailure, PeriodicWorker } from '@app/platform';
import { customerWith, registered } from '../customer.repository';
import type { CustomerTables, NoticeRow } from '../customer.tables';
import { shortNameOf } from '../customers/short-name.rules';
import { Mailer } from '../mail/mailer';
import { HOUR_MS } from './notice.queue';
import { FRESH_FOR_MS, isWanted } from './notice.rules';

const SENT_AT_ONCE = 8;
/** It is renewed for as long as the mail server takes, so only a process that has died loses it. */
const LEASE_END = sql<Date>`now() + interval '15 seconds'`;
const NEXT_TRY = sql<Date>`now() + least(greatest((now() - created_at) / 4, interval '5 seconds'), interval '15 minutes')`;
/** An old address has no other way to learn of its change. */
const OLD_ADDRESS_TRIED_FOR_MS = 3 * DAY_MS;

const OUTCOMES = ['sent', 'refused', 'failed', 'expired', 'unwanted'] as const;
type Outcome = (typeof OUTCOMES)[number];

const tries = new Counter({
  name: 'wallet_notices_total',
  help: 'Tries to mail a notice: sent, refused for its address, failed otherwise, expired, or unwanted by now.',
  labelNames: ['outcome'],
});

interface Sending {
  id: string;
  ended: Promise<void>;
  outcome?: Outcome;
}

/**
 * Mails the stored notices, several at once but one at a time for each customer, so that a bad address holds up no
 * other. A crash between sending and recording repeats one, with the same Message-ID.
 */
@Injectable()
export class NoticeSender extends PeriodicWorker implements OnModuleInit {
  protected readonly pauseMs = 1_000;
  /** By customer, until the outcome is recorded. */
  private readonly sendings = new Map<string, Sending>();
  private nextUpkeepAtMs = 0;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  onModuleInit(): void {
    for (const outcome of OUTCOMES) tries.inc({ outcome }, 0);
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    await Promise.all([...this.sendings.values()].map(({ ended }) => ended));
    await this.record().catch((error: unknown) =>
      this.logger.warn(`Notices may be sent again: ${describeFailure(error)}`),
    );
  }

  protected async round(): Promise<boolean> {
    await this.record();
    if (!this.mailer.isOn) return false;
    if (performance.now() > this.nextUpkeepAtMs) await this.keepUp();
    const notice = this.sendings.size < SENT_AT_ONCE && (await this.claim());
    if (!notice) return false;
    const sending: Sending = {
      id: notice.id,
      ended: this.send(notice).then((outcome) => {
        sending.outcome = outcome;
        tries.inc({ outcome });
        this.wake();
      }),
    };
    this.sendings.set(notice.customerId, sending);
    return true;
  }

  private async keepUp(): Promise<void> {
    const ids = [...this.sendings.values()].map(({ id }) => id);
    if (ids.length > 0)
      await this.db
        .updateTable('customer.notices')
        .set({ nextAttemptAt: LEASE_END })
        .where('id', 'in', ids)
        .execute();
    await sql`
      delete from customer.notices where id = any(array(
        select id from customer.notices where sent_at < ${new Date(Date.now() - HOUR_MS)} limit 10000 for update skip locked))`.execute(
      this.db,
    );
    this.nextUpkeepAtMs = performance.now() + 3_000;
  }

  private claim(): Promise<NoticeRow | undefined> {
    const due = this.db
      .selectFrom('customer.notices')
      .select('id')
      .where(
        sql<boolean>`sent_at is null and next_attempt_at <= now() and customer_id <> all(${[...this.sendings.keys()]})`,
      );
    return this.db
      .updateTable('customer.notices')
      .set({ isSending: true, nextAttemptAt: LEASE_END })
      .where('id', '=', due.orderBy('nextAttemptAt').orderBy('id').limit(1).forUpdate().skipLocked())
      .returningAll()
      .executeTakeFirst();
  }

  private async record(): Promise<void> {
    for (const [customerId, { id, outcome }] of this.sendings) {
      if (!outcome) continue;
      const update = this.db.updateTable('customer.notices').set({ isSending: false }).where('id', '=', id);
      if (outcome === 'sent') await update.set({ sentAt: new Date(), email: null }).execute();
      else if (outcome === 'refused' || outcome === 'failed')
        await update.set({ nextAttemptAt: NEXT_TRY }).execute();
      else await this.db.deleteFrom('customer.notices').where('id', '=', id).execute();
      this.sendings.delete(customerId);
    }
  }

  /** Never rejects. */
  private async send(notice: NoticeRow): Promise<Outcome> {
    const { customerId, kind, email: oldEmail, details, createdAt } = notice;
    const about = `The notice ${kind} to customer ${customerId}`;
    if (Date.now() - createdAt.getTime() > (oldEmail ? OLD_ADDRESS_TRIED_FOR_MS : FRESH_FOR_MS)) {
      this.logger.warn(`${about} will not be sent: it is too old`);
      return 'expired';
    }
    try {
      const customer = await customerWith(this.db, { id: customerId });
      if (!oldEmail && !isWanted(customer, kind)) return 'unwanted';
      const other = details.otherNumber
        ? await registered(this.db).where('customerNumber', '=', details.otherNumber).executeTakeFirst()
        : undefined;
      const otherName = other && shortNameOf(other.firstName, other.lastName);
      await this.mailer.send({ ...customer, email: oldEmail ?? customer.email }, { ...notice, otherName });
      return 'sent';
    } catch (error) {
      const { code, command, responseCode } = error as {
        code?: string;
        command?: string;
        responseCode?: number;
      };
      const isRefused = code === 'EENVELOPE' && command !== 'MAIL FROM';
      // A server's words about an address quote it.
      this.logger.warn(
        `${about} has not yet been sent: ${isRefused ? `its address is refused (${responseCode ?? code})` : describeFailure(error)}`,
      );
      return isRefused ? 'refused' : 'failed';
    }
  }
}
