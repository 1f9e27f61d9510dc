import { Injectable } from '@nestjs/common';
import type { Transaction } from 'kysely';
import { currentContext } from '@app/security';
import { Database } from '../database/database';
import { newestFirst, newIdentity } from '../database/time-ordered.id';
import { type Page, toPage } from '../input/paging';
import type { AuditQuery, AuditRecord } from './audit.dto';

interface AuditTables {
  audit: Omit<AuditRecord, 'createdAt' | 'before' | 'after'> & {
    before: object | null;
    after: object | null;
    createdAt: Date;
  };
}

export interface AuditedChange {
  /** Such as `wallet.freeze`. */
  action: string;
  subjectId: string;
  before?: object;
  after: object;
  reason?: string | null;
}

/** A module's append-only record of what staff and services did. */
@Injectable()
export class AuditTrail {
  constructor(private readonly db: Database<AuditTables>) {}

  /** Takes the transaction that makes the change, so that there is never one without the other. */
  async record<Tables>(transaction: Transaction<Tables>, change: AuditedChange): Promise<void> {
    const { caller, address, requestId = '' } = currentContext() ?? {};
    if (!caller) throw new Error(`${change.action} has no caller to record`);
    await (transaction as unknown as Transaction<AuditTables>)
      .withSchema(this.db.schemaName)
      .insertInto('audit')
      .values({
        ...newIdentity(),
        ...change,
        callerId: caller.id,
        callerName: caller.name,
        roles: [...caller.roles],
        ipAddress: address,
        requestId,
      })
      .execute();
  }

  async list(query: AuditQuery): Promise<Page<AuditRecord>> {
    let select = this.db.withSchema(this.db.schemaName).selectFrom('audit').selectAll();
    if (query.subjectId) select = select.where('subjectId', '=', query.subjectId);
    if (query.callerId) select = select.where('callerId', '=', query.callerId);
    const rows = await newestFirst(select, query).execute();
    return toPage(rows, query, (row) => ({ ...row, createdAt: row.createdAt.toISOString() }) as AuditRecord);
  }
}
