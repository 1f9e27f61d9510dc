import { Injectable } from '@nestjs/common';
import { WalletContract } from '@app/contracts';
import { AuditTrail, Database, Outbox, OwnAccount } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { CustomerErased } from '../customer.errors';
import {
  begun,
  customerWith,
  ended,
  lockCustomer,
  reviseCustomer,
  updateCustomer,
} from '../customer.repository';
import type { CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { CustomerDto, toCustomer } from './customer.dto';
import { customerEvent } from './customer.events';

/** Undoes a closing: the record, the wallets, the login. The first step stores the request, so that it is finished. */
@Injectable()
export class ReopeningService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
    private readonly wallets: WalletContract,
    private readonly logins: LoginDirectory,
  ) {}

  /** Repeatable. */
  reopen(caller: Caller, id: string, reason: string): Promise<CustomerDto> {
    return this.db.exclusively(id, async (db) => {
      const customer = await db.transaction().execute(async (transaction) => {
        const before = await lockCustomer(transaction, id);
        if (before.identityId === caller.id) throw new OwnAccount();
        if (before.erasedAt ?? before.erasure) throw new CustomerErased();
        // An operator may have disabled the login of a customer who was never closed.
        if (before.status === 'Active' && !before.closing) return before;
        const values = {
          status: 'Active',
          closing: null,
          ...begun('reopening', { context: currentContext(), reason }),
        } as const;
        const after = await reviseCustomer(transaction, before, values);
        const change = { before: { status: before.status }, after: { status: after.status }, reason };
        await this.audit.record(transaction, { action: 'customer.reopen', subjectId: id, ...change });
        await this.outbox.add(transaction, customerEvent('customer.changed', after));
        return after;
      });
      await this.carryOut(db, customer);
      return toCustomer(customer);
    });
  }

  resume(id: string): Promise<void> {
    return this.db.exclusively(id, async (db) => this.carryOut(db, await customerWith(db, { id })));
  }

  private async carryOut(db: Db, { id, identityId, reopening }: RegisteredRow): Promise<void> {
    if (!reopening) return;
    await runInContext(reopening.context, () => this.wallets.reopenAll(id, reopening.reason));
    await this.logins.resume(identityId);
    await updateCustomer(db, id, ended('reopening'));
  }
}
