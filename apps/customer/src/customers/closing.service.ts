import { Injectable } from '@nestjs/common';
import { type Kysely, sql, type UpdateObject } from 'kysely';
import { WalletContract } from '@app/contracts';
import { AuditTrail, Database, orNotFound, Outbox } from '@app/platform';
import { currentContext, runInContext } from '@app/security';
import { BalanceNotZero } from '../customer.errors';
import { type CustomerTables, registered, type RegisteredRow } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { type CustomerDto, toCustomer } from './customer.dto';
import { customerEvent } from './customer.events';

type Db = Kysely<CustomerTables>;

/**
 * Closing has three steps, one customer at a time: the wallets, the record, the login. The request is stored
 * before the first, so that one which is cut short can be finished in the name of whoever made it.
 */
@Injectable()
export class ClosingService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
    private readonly wallets: WalletContract,
    private readonly logins: LoginDirectory,
  ) {}

  /** Repeatable. */
  close(id: string, reason: string | null): Promise<CustomerDto> {
    const closing = { context: currentContext(), reason };
    return this.db.exclusively(id, async (db) => {
      const customer = orNotFound(await registered(db).where('id', '=', id).executeTakeFirst());
      await update(db, id, { closing, unfinishedSince: sql`now()` });
      if (!(await this.carryOut(db, customer, reason))) throw new BalanceNotZero();
      return toCustomer({ ...customer, status: 'Closed' });
    });
  }

  async resume(id: string): Promise<void> {
    await this.db.exclusively(id, async (db) => {
      const customer = await registered(db).where('id', '=', id).executeTakeFirstOrThrow();
      const { closing } = customer;
      if (closing) await runInContext(closing.context, () => this.carryOut(db, customer, closing.reason));
    });
  }

  /** Wallets first: theirs is the one step that can be refused, and after it no money can arrive. */
  private async carryOut(db: Db, customer: RegisteredRow, reason: string | null): Promise<boolean> {
    const { id, status, identityId } = customer;
    const { closed } = await this.wallets.closeAll(id, reason);
    if (closed && status === 'Active') {
      await db.transaction().execute(async (transaction) => {
        await update(transaction, id, { status: 'Closed' });
        const change = { before: { status }, after: { status: 'Closed' }, reason };
        await this.audit.record(transaction, { action: 'customer.close', subjectId: id, ...change });
        const closedRow = await registered(transaction).where('id', '=', id).executeTakeFirstOrThrow();
        await this.outbox.add(transaction, customerEvent('customer.closed', closedRow));
      });
    }
    if (closed) await this.logins.end(identityId);
    await update(db, id, { closing: null, unfinishedSince: null });
    return closed;
  }
}

async function update(
  db: Db,
  id: string,
  values: UpdateObject<CustomerTables, 'customer.customers'>,
): Promise<void> {
  await db.updateTable('customer.customers').set(values).where('id', '=', id).execute();
}
