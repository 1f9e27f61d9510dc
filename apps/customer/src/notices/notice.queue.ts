import { Injectable } from '@nestjs/common';
import { type Insertable, sql } from 'kysely';
import { newIdentity } from '@app/platform';
import type { CustomerTables, Db, NoticeRow, RegisteredRow } from '../customer.tables';
import { Mailer } from '../mail/mailer';
import { isWanted, type Notice, type NoticeKind } from './notice.rules';

/** Of one kind, to one customer, in any hour. */
const MOST_IN_AN_HOUR = 10;
export const HOUR_MS = 3_600_000;

export type AddressedNotice = Omit<Notice, 'customerNumber'> & { customerId: string };
type Counted = Pick<NoticeRow, 'id' | 'customerId' | 'kind' | 'count' | 'isSending' | 'sentAt'>;

/** Stores notices in the commit of their cause. Those past the limit become one, which is due when the hour has room. */
@Injectable()
export class NoticeQueue {
  constructor(private readonly mailer: Mailer) {}

  /** For what happens in this module. */
  async tell(db: Db, customer: RegisteredRow, kind: NoticeKind): Promise<void> {
    if (this.mailer.sendsNotices && isWanted(customer, kind))
      await this.add(db, [{ customerId: customer.id, kind, details: {}, createdAt: new Date() }]);
  }

  /** `db` is a transaction, beside which no other adds these kinds for these customers. */
  async add(db: Db, notices: AddressedNotice[]): Promise<void> {
    if (notices.length === 0) return;
    const nowMs = Date.now();
    const counted = await db
      .selectFrom('customer.notices')
      .select(['id', 'customerId', 'kind', 'count', 'isSending', 'sentAt'])
      .where(sql<boolean>`customer_id = any(${notices.map(({ customerId }) => customerId)})`)
      .where(sql<boolean>`(sent_at is null or sent_at > ${new Date(nowMs - HOUR_MS)})`)
      .forNoKeyUpdate()
      .execute();

    const keyOf = ({ customerId, kind }: Counted | AddressedNotice): string => customerId + kind;
    const rows: Insertable<CustomerTables['customer.notices']>[] = [];
    for (const key of new Set(notices.map(keyOf))) {
      const [fresh, earlier] = [
        notices.filter((each) => keyOf(each) === key),
        counted.filter((each) => keyOf(each) === key),
      ];
      const gathering = earlier.find(
        ({ count, isSending, sentAt }) => count !== null && !isSending && !sentAt,
      );
      if (gathering) {
        await db
          .updateTable('customer.notices')
          .set({ count: sql`count + ${fresh.length}` })
          .where('id', '=', gathering.id)
          .execute();
        continue;
      }
      const room = Math.max(MOST_IN_AN_HOUR - earlier.length, 0);
      rows.push(...fresh.slice(0, room).map((notice) => ({ ...newIdentity(), ...notice })));
      const [first] = fresh.slice(room);
      if (!first) continue;
      const times = earlier.map(({ sentAt }) => sentAt?.getTime() ?? nowMs).sort((a, b) => a - b);
      const nextAttemptAt = new Date((times[Math.max(times.length - MOST_IN_AN_HOUR, 0)] ?? nowMs) + HOUR_MS);
      rows.push({ ...newIdentity(), ...first, details: {}, count: fresh.length - room, nextAttemptAt });
    }
    if (rows.length > 0) await db.insertInto('customer.notices').values(rows).execute();
  }
}
