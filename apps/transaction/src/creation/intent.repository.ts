import { Injectable } from '@nestjs/common';
import { type Kysely, sql } from 'kysely';
import { AuditTrail, Batcher, Database, rowsOf } from '@app/platform';
import { toTransaction } from '../transaction.dto';
import { type Intent, PENDING, type TransactionRow, type TransactionTables } from '../transaction.tables';

const INTENT_COLUMNS = `id uuid, "createdAt" timestamptz, type text, "senderId" uuid, "senderCustomerNumber" text,
  "receiverId" uuid, "receiverCustomerNumber" text, "amountMinor" bigint, currency text, description text,
  reference text, "originalId" uuid, reason text, "callerId" text, "idempotencyKey" text, "ipAddress" text`;

@Injectable()
export class IntentRepository {
  private readonly transfers = new Batcher((intents: Intent[]) => insert(this.db.forBatches, intents));

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
  ) {}

  /** False if its key, its reference or the transaction that it reverses is already taken. */
  store(intent: Intent): Promise<boolean> {
    if (intent.type === 'Transfer') return this.transfers.submit(intent);
    return this.db.transaction().execute(async (db) => {
      const [isStored = false] = await insert(db, [intent]);
      if (!isStored) return false;
      await this.audit.record(db, {
        action: `transaction.${intent.type.toLowerCase()}`,
        subjectId: intent.id,
        after: toTransaction({ ...intent, ...PENDING }),
        reason: intent.reason,
      });
      return true;
    });
  }

  /** The transaction that a request repeats: by its key, or else by its reference. */
  async findRepeated({
    id,
    callerId,
    idempotencyKey,
    type,
    reference,
  }: Intent): Promise<TransactionRow | undefined> {
    const all = this.db.selectFrom('transaction.transactions').selectAll();
    const candidates = [
      idempotencyKey !== null &&
        all.where('callerId', '=', callerId).where('idempotencyKey', '=', idempotencyKey),
      reference !== null && all.where('type', '=', type).where('reference', '=', reference),
      // A batch that is run again meets its own first insert.
      all.where('id', '=', id),
    ];
    for (const select of candidates) {
      const found = select && (await select.executeTakeFirst());
      if (found) return found;
    }
    return undefined;
  }
}

/** In the order of the keys, so that two replicas' batches with the same keys cannot wait for each other. */
async function insert(db: Kysely<TransactionTables>, intents: Intent[]): Promise<boolean[]> {
  const { rows } = await sql<{ id: string }>`
    insert into transaction.transactions (id, created_at, type, sender_id, sender_customer_number,
      receiver_id, receiver_customer_number, amount_minor, currency, description,
      reference, original_id, reason, caller_id, idempotency_key, ip_address)
    select * from ${rowsOf(intents, 'i', INTENT_COLUMNS)}
    order by "callerId" collate "C", "idempotencyKey" collate "C", id
    on conflict do nothing
    returning id`.execute(db);
  const stored = new Set(rows.map(({ id }) => id));
  return intents.map(({ id }) => stored.has(id));
}
