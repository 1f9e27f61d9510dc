import { Injectable } from '@nestjs/common';
import { CompiledQuery, type Kysely, type QueryExecutorProvider, sql, type Transaction } from 'kysely';
import { NIL } from 'uuid';
import { currentContext, hasRoleFor, Policy } from '@app/security';
import { Database } from '../database/database';
import { newestFirst, newIdentity } from '../database/time-ordered.id';
import { type Page, toPage } from '../input/paging';
import type { Fields } from '../seals/seal.format';
import { AUDIT_FIELDS } from '../seals/seal.source';
import { Sealer } from '../seals/sealer';
import type { AuditQuery, AuditRecord } from './audit.dto';

export interface AuditTables {
  audit: Omit<AuditRecord, 'createdAt' | 'before' | 'after'> & {
    before: object | null;
    after: object | null;
    createdAt: Date;
  };
}

const FORGOTTEN_AT_ONCE = 5_000;

/** The subject of a record that is about no one thing, such as the export of a search. */
export const NO_SUBJECT = NIL;

export interface AuditedChange {
  /** Such as `wallet.freeze`. */
  action: string;
  subjectId: string;
  before?: object;
  after: object;
  reason?: string | null;
}

/** What an erasure asks of each module's audit trail. */
export interface AuditContract {
  /** Puts a login's id in place of its name, wherever it was the caller. Repeatable. */
  forgetName(callerId: string): Promise<void>;
}

/** A module's append-only record of what staff and services did. */
@Injectable()
export class AuditTrail implements AuditContract {
  constructor(
    private readonly db: Database<AuditTables>,
    private readonly sealer: Sealer,
  ) {}

  /** Takes the transaction that makes the change, so that there is never one without the other. */
  record<Tables>(transaction: Transaction<Tables>, change: AuditedChange): Promise<void> {
    return this.recordAll(transaction, [change]);
  }

  async recordAll<Tables>(transaction: Transaction<Tables>, changes: AuditedChange[]): Promise<void> {
    await this.insert(
      transaction,
      changes.map((change) => ({ ...change, ...currentOrigin(change) })),
    );
  }

  /** For what changes nothing, such as an export. */
  recordAlone(change: AuditedChange): Promise<void> {
    return this.db.transaction().execute((transaction) => this.record(transaction, change));
  }

  /**
   * What came of the latest action on a subject, in the name of whoever took it: a worker may be carrying it out.
   * A subject with no record gets none.
   */
  async recordOutcome<Tables>(transaction: Transaction<Tables>, change: AuditedChange): Promise<void> {
    const origin = await this.on(transaction)
      .selectFrom('audit')
      .select(['callerId', 'callerName', 'roles', 'ipAddress', 'requestId'])
      .where('subjectId', '=', change.subjectId)
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst();
    if (origin) await this.insert(transaction, [{ ...change, ...origin }]);
  }

  async list(query: AuditQuery): Promise<Page<AuditRecord>> {
    let select = this.on(this.db).selectFrom('audit').selectAll();
    if (query.subjectId) select = select.where('subjectId', '=', query.subjectId);
    if (query.callerId) select = select.where('callerId', '=', query.callerId);
    if (query.callerName)
      select = select.where(
        sql<boolean>`lower(caller_name collate "C") = lower(${query.callerName}::text collate "C")`,
      );
    const rows = await newestFirst(select, query).execute();
    return toPage(rows, query, (row) => ({ ...row, createdAt: row.createdAt.toISOString() }) as AuditRecord);
  }

  /** Other tables keep only a login's id, so that an erasure has one place to empty. */
  async nameOf(callerId: string): Promise<string | null> {
    // Ordered as the index is, so that PostgreSQL does not walk back through everyone's records.
    const latest = await this.on(this.db)
      .selectFrom('audit')
      .select(['callerId', 'callerName'])
      .where('callerId', '<=', callerId)
      .orderBy('callerId', 'desc')
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst();
    return latest?.callerId === callerId && latest.callerName !== callerId ? latest.callerName : null;
  }

  async forgetName(callerId: string): Promise<void> {
    const db = this.on(this.db);
    const named = db
      .selectFrom('audit')
      .select('id')
      .where('callerId', '=', callerId)
      .where('callerName', '<>', callerId)
      .limit(FORGOTTEN_AT_ONCE);
    const forget = db.updateTable('audit').set({ callerName: callerId }).where('id', 'in', named);
    while ((await forget.executeTakeFirst()).numUpdatedRows > 0n);
  }

  private async insert(
    transaction: QueryExecutorProvider,
    records: (AuditedChange & Origin)[],
  ): Promise<void> {
    // As they were stored, since PostgreSQL spells JSON in its own way.
    const stored = await this.on(transaction)
      .insertInto('audit')
      .values(records.map((record) => ({ ...newIdentity(), ...record })))
      .returning(['id', sql.raw<Fields>(AUDIT_FIELDS).as('fields')])
      .execute();
    for (const digest of this.sealer.digestOf('audit', () =>
      stored.map(({ id, fields }) => ({ id, rows: [fields] })),
    ))
      await transaction.getExecutor().executeQuery(CompiledQuery.raw(digest.sql, digest.parameters));
  }

  private on(db: QueryExecutorProvider): Kysely<AuditTables> {
    return (db as Kysely<AuditTables>).withSchema(this.db.schemaName);
  }
}

type Origin = Pick<AuditRecord, 'callerId' | 'callerName' | 'roles' | 'ipAddress' | 'requestId'>;

function currentOrigin({ action }: AuditedChange): Origin {
  const { caller, address = null, requestId = '' } = currentContext() ?? {};
  if (!caller) throw new Error(`${action} has no caller to record`);
  return {
    callerId: caller.id,
    // A customer's user name is their email, which they may have erased.
    callerName: hasRoleFor(Policy.Customer, caller) ? caller.id : caller.name,
    roles: [...caller.roles],
    ipAddress: address,
    requestId,
  };
}
