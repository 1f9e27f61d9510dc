import { Injectable } from '@nestjs/common';
import { CompiledQuery } from 'kysely';
import { AuditTrail, Batcher, Database, RowShape } from '@app/platform';
import { toTransaction } from '../transaction.dto';
import type { Intent, TransactionRow, TransactionTables } from '../transaction.tables';

const intentRows = new RowShape<Intent>({
  id: 'uuid',
  createdAt: 'timestamptz',
  type: 'text',
  senderId: 'uuid',
  senderCustomerNumber: 'text',
  receiverId: 'uuid',
  receiverCustomerNumber: 'text',
  amountMinor: 'bigint',
  currency: 'text',
  description: 'text',
  reference: 'text',
  originalId: 'uuid',
  reason: 'text',
  callerId: 'text',
  idempotencyKey: 'text',
  ipAddress: 'text',
});

/** In the order of the keys, so that two replicas' batches with the same keys cannot wait for each other. */
const INSERT = `
  insert into transaction.transactions (id, created_at, type, sender_id, sender_customer_number,
    receiver_id, receiver_customer_number, amount_minor, currency, description,
    reference, original_id, reason, caller_id, idempotency_key, ip_address)
  select * from (${intentRows.select}) as intent
  order by "callerId" collate "C", "idempotencyKey" collate "C", id
  on conflict do nothing
  returning id`;

@Injectable()
export class IntentRepository {
  private readonly transfers = new Batcher(async (intents: Intent[]) => {
    const rows = await this.db.batches.runUnlessBusy<{ id: string }>({
      sql: INSERT,
      parameters: intentRows.parameters(intents),
    });
    const stored = new Set(rows.map(({ id }) => id));
    return intents.map(({ id }) => stored.has(id));
  });

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
  ) {}

  /** False if its key, its reference or the transaction that it reverses is already taken. */
  store(intent: TransactionRow): Promise<boolean> {
    if (intent.type === 'Transfer') return this.transfers.submit(intent);
    return this.db.transaction().execute(async (db) => {
      const { rows } = await db.executeQuery(CompiledQuery.raw(INSERT, intentRows.parameters([intent])));
      if (rows.length === 0) return false;
      await this.audit.record(db, {
        action: `transaction.${intent.type.toLowerCase()}`,
        subjectId: intent.id,
        after: toTransaction(intent),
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
