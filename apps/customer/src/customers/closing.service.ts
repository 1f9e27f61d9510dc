import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import { AuditTrail, Database, orNotFound } from '@app/platform';
import { BalanceNotZero } from '../customer.errors';
import { type CustomerRow, type CustomerTables, registered } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { type CustomerDto, toCustomer } from './customer.dto';

@Injectable()
export class ClosingService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly wallets: WalletContract,
    private readonly logins: LoginDirectory,
  ) {}

  /** Wallets first: theirs is the one step that can be refused, and after it no money can arrive. Repeatable. */
  async close(id: string, reason: string | null): Promise<CustomerDto> {
    const customer = orNotFound(await registered(this.db).where('id', '=', id).executeTakeFirst());
    if (!(await this.wallets.closeAll(id, reason)).closed) throw new BalanceNotZero();
    await this.db.transaction().execute(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable('customer.customers')
        .set({ status: 'Closed', unfinishedSince: sql`now()` })
        .where('id', '=', id)
        .where('status', '=', 'Active')
        .executeTakeFirst();
      if (numUpdatedRows === 0n) return;
      const change = { before: { status: 'Active' }, after: { status: 'Closed' } };
      await this.audit.record(db, { action: 'customer.close', subjectId: id, ...change, reason });
    });
    await this.endLogin(customer);
    return toCustomer({ ...customer, status: 'Closed' });
  }

  async endLogin({ id, identityId }: CustomerRow): Promise<void> {
    if (identityId) await this.logins.end(identityId);
    await this.db
      .updateTable('customer.customers')
      .set({ unfinishedSince: null })
      .where('id', '=', id)
      .execute();
  }
}
