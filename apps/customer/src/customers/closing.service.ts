import { Injectable } from '@nestjs/common';
import { type Leaving, TransactionContract, WalletContract } from '@app/contracts';
import { AuditTrail, Database, Outbox } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { BalanceNotZero, CustomerRestricted, OpenWork } from '../customer.errors';
import { begun, customerWith, ended, updateCustomer } from '../customer.repository';
import type { Closing, CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { type CustomerDto, toCustomer } from './customer.dto';
import { customerEvent } from './customer.events';

const REFUSALS = { has_money: BalanceNotZero, restricted: CustomerRestricted };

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
    private readonly transactions: TransactionContract,
    private readonly logins: LoginDirectory,
  ) {}

  /** Repeatable. */
  close(id: string, reason: string | null): Promise<CustomerDto> {
    return this.begin(id, { context: currentContext(), reason });
  }

  /**
   * Refuses while the customer has open transactions or requests. One that starts after this check finds the
   * wallets closed, and fails as it would after an admin's closing.
   */
  async closeOwn(caller: Caller, reason: string | null): Promise<CustomerDto> {
    const { id, customerNumber } = await customerWith(this.db, { identityId: caller.id });
    if ((await this.transactions.openWorkOf({ customerNumber })).hasOpenWork) throw new OpenWork();
    return this.begin(id, { context: currentContext(), reason, isOwn: true });
  }

  async resume(id: string): Promise<void> {
    await this.db.exclusively(id, async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.closing) await this.carryOut(db, customer, customer.closing);
    });
  }

  private begin(id: string, wish: Closing): Promise<CustomerDto> {
    return this.db.exclusively(id, async (db) => {
      const customer = await customerWith(db, { id });
      // A customer's request does not replace an admin's unfinished one, since a restriction could stop the
      // customer's.
      const closing = (wish.isOwn && customer.closing) ?? wish;
      await updateCustomer(db, id, begun('closing', closing));
      const obstacle = await this.carryOut(db, customer, closing);
      if (obstacle) throw new REFUSALS[obstacle]();
      return toCustomer({ ...customer, status: 'Closed' });
    });
  }

  /** Wallets first: theirs is the one step that can be refused, and after it no money can arrive. */
  private carryOut(
    db: Db,
    { id, status, identityId }: RegisteredRow,
    closing: Closing,
  ): Promise<Leaving['obstacle']> {
    return runInContext(closing.context, async () => {
      const { obstacle } = await this.closeWallets(id, closing);
      if (!obstacle && status === 'Active') {
        await db.transaction().execute(async (transaction) => {
          const closed = await updateCustomer(transaction, id, { status: 'Closed', loginDiffers: false });
          const change = { before: { status }, after: { status: 'Closed' }, reason: closing.reason };
          await this.audit.record(transaction, { action: 'customer.close', subjectId: id, ...change });
          await this.outbox.add(transaction, customerEvent('customer.closed', closed));
        });
      }
      if (!obstacle) await this.logins.end(identityId);
      await updateCustomer(db, id, ended('closing'));
      return obstacle;
    });
  }

  private async closeWallets(id: string, { isOwn, reason }: Closing): Promise<Leaving> {
    if (isOwn) return this.wallets.leave(id, reason);
    return { obstacle: (await this.wallets.closeAll(id, reason)).closed ? null : 'has_money' };
  }
}
