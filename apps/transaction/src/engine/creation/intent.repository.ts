import { Injectable } from '@nestjs/common';
import { type Kysely, sql, type Transaction } from 'kysely';
import { type AuditedChange, AuditTrail, Batcher, Database, holdLock, RowShape } from '@app/platform';
import { withCorrections } from '../remainders/remainder.repository';
import type { Intent } from '../transaction.intent';
import { kindOf } from '../transaction.kinds';
import type { Select, TransactionRecord, TransactionRow, TransactionTables } from '../transaction.tables';
import { toNamelessTransaction } from '../views/transaction.dto';
import { repeats } from './intent.rules';
import { IS_REFUSED, PaymentGuards } from './payment.guards';
import { SecondApproval } from './second-approval.service';

/** Completes an intent with what can be known only under a lock, or throws its refusal. */
export type Completion = (db: Transaction<TransactionTables>) => Promise<Partial<Intent>>;

const intentRows = new RowShape<Intent>({
  id: 'uuid',
  createdAt: 'timestamptz',
  kind: 'text',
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
  destination: 'text',
  payeeName: 'text',
  payeeBic: 'text',
  trace: 'text',
});

/**
 * In the order of the keys, so that two replicas' batches with the same keys cannot wait for each other. It leaves out
 * those that `PaymentGuards.refuseFlood` refuses.
 */
const INSERT = `
  insert into transaction.transactions (id, created_at, kind, type, sender_id, sender_customer_number,
    receiver_id, receiver_customer_number, amount_minor, fee_minor, max_fee_minor, currency, description,
    caller_id, idempotency_key, ip_address, destination,
    payee_name, payee_bic, trace)
  select * from (${intentRows.select}) as intent
  where not exists (
    select from transaction.transactions
    where caller_id = intent."callerId" and ${IS_REFUSED} and created_at > intent."createdAt" - interval '24 hours'
    offset ${intentRows.nextParameter}::integer - 1
  )
  order by "callerId" collate "C", "idempotencyKey" collate "C", id
  on conflict do nothing
  returning id`;

@Injectable()
export class IntentRepository {
  private readonly payments = new Batcher('store intent', async (intents: Intent[]) => {
    const rows = await this.db.batches.runUnlessBusy<{ id: string }>({
      sql: INSERT,
      parameters: [...intentRows.parameters(intents), this.guards.refusalsPerDay],
    });
    const stored = new Set(rows.map(({ id }) => id));
    return intents.map(({ id }) => stored.has(id));
  });

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly secondApproval: SecondApproval,
    private readonly guards: PaymentGuards,
  ) {}

  /**
   * With an audit record, unless it is a customer's own. Answers with nothing if its key or its reference is taken.
   * Those that need no lock share one statement.
   */
  async store(
    draft: TransactionRecord,
    isPerson: boolean,
    complete?: Completion,
  ): Promise<TransactionRecord | undefined> {
    const { isCustomersOwn } = kindOf(draft);
    if (isCustomersOwn && draft.idempotencyKey !== null && !complete) {
      if (await this.payments.submit(draft)) return draft;
      await this.guards.refuseFlood(this.db, draft);
      return undefined;
    }
    return this.db.atomically(async (db) => {
      const { corrections, ...intent } = { ...draft, ...(await complete?.(db)) };
      if (isCustomersOwn) await this.guards.check(db, intent);
      if (intent.reference !== null) {
        // No unique index can say that a reference with no source collides with all sources.
        await holdLock(db, `transaction:reference:${intent.type}:${intent.reference}`);
        if (await findByReference(db, intent)) return undefined;
      }
      intent.needsApproval = !isCustomersOwn && isPerson && (await this.secondApproval.isNeeded(db, intent));

      const insert = db
        .insertInto('transaction.transactions')
        .values(intent)
        .onConflict((conflict) => conflict.doNothing());
      if (!(await insert.returning('id').executeTakeFirst())) return undefined;
      const stored = { ...intent, corrections };
      if (isCustomersOwn) return stored;
      await this.audit.record(db, auditedIntent(stored));
      return stored;
    });
  }

  /** The transaction that a request repeats: by its key, or else by its reference. */
  async findRepeated(intent: Intent): Promise<TransactionRecord | undefined> {
    const { id, callerId, idempotencyKey, reference } = intent;
    const all = this.db.selectFrom('transaction.transactions').selectAll();
    const byKey = all.where((where) => where.and({ callerId, idempotencyKey }));
    const found =
      (idempotencyKey === null ? undefined : await byKey.executeTakeFirst()) ??
      (reference === null ? undefined : await findByReference(this.db, intent)) ??
      // A batch that is run again meets its own first insert.
      (await all.where('id', '=', id).executeTakeFirst());
    return found && (await withCorrections(this.db, [found]))[0];
  }
}

export function auditedIntent(stored: TransactionRecord): AuditedChange {
  return {
    action: `transaction.${stored.type.toLowerCase()}`,
    subjectId: stored.id,
    after: toNamelessTransaction(stored),
    reason: stored.reason,
  };
}

/**
 * The transaction that has used up an intent's reference. If none has, a service that asks for a refusal gets the
 * one that it has had: it may have sent that money back since.
 */
async function findByReference(
  db: Kysely<TransactionTables>,
  intent: Intent,
): Promise<TransactionRow | undefined> {
  const all = await sameReference(db, intent).orderBy('id').execute();
  const isOwnRefusal = (each: TransactionRow): boolean =>
    intent.onRefusal === 'Fail' && each.callerId === intent.callerId && repeats(intent, each);
  return (
    all.find(({ status, freesReference }) => status !== 'Failed' || !freesReference) ?? all.find(isOwnRefusal)
  );
}

function sameReference(db: Kysely<TransactionTables>, { type, reference, source }: Intent): Select {
  const all = db
    .selectFrom('transaction.transactions')
    .selectAll()
    .where('reference', '=', reference)
    .where('type', '=', type);
  return source === null
    ? all
    : all.where(sql<boolean>`(source is null or lower(source) = lower(${source}))`);
}
