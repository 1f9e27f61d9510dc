import { Injectable } from '@nestjs/common';
import { type Kysely, type SelectQueryBuilder, sql, type Transaction } from 'kysely';
import { AuditTrail, Batcher, Database, holdLock, RowShape } from '@app/platform';
import { withRelatives } from '../remainders/remainder.repository';
import { toStaffTransaction } from '../transaction.dto';
import { kindOf } from '../transaction.kinds';
import type { Intent, TransactionRecord, TransactionRow, TransactionTables } from '../transaction.tables';
import { SecondApproval } from './second-approval.service';

/** Completes an intent with what can be known only under a lock, or throws its refusal. */
export type Completion = (db: Transaction<TransactionTables>) => Promise<Partial<Intent>>;

const intentRows = new RowShape<Intent>({
  id: 'uuid',
  createdAt: 'timestamptz',
  type: 'text',
  senderId: 'uuid',
  senderCustomerNumber: 'text',
  receiverId: 'uuid',
  receiverCustomerNumber: 'text',
  amountMinor: 'bigint',
  feeMinor: 'bigint',
  maxFeeMinor: 'bigint',
  currency: 'text',
  description: 'text',
  callerId: 'text',
  idempotencyKey: 'text',
  ipAddress: 'text',
});

/** In the order of the keys, so that two replicas' batches with the same keys cannot wait for each other. */
const INSERT = `
  insert into transaction.transactions (id, created_at, type, sender_id, sender_customer_number,
    receiver_id, receiver_customer_number, amount_minor, fee_minor, max_fee_minor, currency, description,
    caller_id, idempotency_key, ip_address)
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
    private readonly secondApproval: SecondApproval,
  ) {}

  /** False if its key is already taken. */
  storeTransfer(intent: Intent): Promise<boolean> {
    return this.transfers.submit(intent);
  }

  /** Any other intent, with an audit record unless it is a customer's. Nothing if its key or its reference is taken. */
  storeMovement(
    draft: TransactionRecord,
    isPerson: boolean,
    complete?: Completion,
  ): Promise<TransactionRecord | undefined> {
    const { sentAs } = kindOf(draft);
    return this.db.atomically(async (db) => {
      const { relatives, ...intent } = { ...draft, ...(await complete?.(db)) };
      if (intent.reference !== null) {
        // No unique index can say that a reference with no source collides with all sources.
        await holdLock(db, `transaction:reference:${intent.type}:${intent.reference}`);
        if (await sameReference(db, intent).executeTakeFirst()) return undefined;
      }
      intent.needsApproval = !sentAs && isPerson && (await this.secondApproval.isNeeded(db, intent));

      const insert = db
        .insertInto('transaction.transactions')
        .values(intent)
        .onConflict((conflict) => conflict.doNothing());
      if (!(await insert.returning('id').executeTakeFirst())) return undefined;
      const stored = { ...intent, relatives };
      if (sentAs) return stored;
      await this.audit.record(db, {
        action: `transaction.${intent.type.toLowerCase()}`,
        subjectId: intent.id,
        after: toStaffTransaction(stored),
        reason: intent.reason,
      });
      return stored;
    });
  }

  /** The transaction that a request repeats: by its key, or else by its reference. */
  async findRepeated(intent: Intent): Promise<TransactionRecord | undefined> {
    const { id, callerId, idempotencyKey, reference } = intent;
    const all = this.db.selectFrom('transaction.transactions').selectAll();
    const candidates = [
      idempotencyKey !== null &&
        all.where('callerId', '=', callerId).where('idempotencyKey', '=', idempotencyKey),
      reference !== null && sameReference(this.db, intent),
      // A batch that is run again meets its own first insert.
      all.where('id', '=', id),
    ];
    for (const select of candidates) {
      const found = select && (await select.executeTakeFirst());
      if (found) return (await withRelatives(this.db, [found]))[0];
    }
    return undefined;
  }
}

function sameReference(
  db: Kysely<TransactionTables>,
  { type, reference, source }: Intent,
): SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow> {
  const all = db
    .selectFrom('transaction.transactions')
    .selectAll()
    .where('reference', '=', reference)
    .where('type', '=', type);
  return source === null
    ? all
    : all.where(sql<boolean>`(source is null or lower(source) = lower(${source}))`);
}
