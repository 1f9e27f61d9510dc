import { Injectable } from '@nestjs/common';
import { TransactionContract, WalletContract } from '@app/contracts';
import { AuditTrail, Database, Outbox } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { BalanceNotZero, CustomerRestricted, OpenWork } from '../customer.errors';
import {
  begun,
  customerWith,
  ended,
  lockCustomer,
  reviseCustomer,
  updateCustomer,
} from '../customer.repository';
import type { Closing, CustomerTables, Db, RegisteredRow } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { type CustomerDto, LeaveDto, toCustomer } from './customer.dto';
import { customerEvent } from './customer.events';

const REFUSALS = { has_money: BalanceNotZero, restricted: CustomerRestricted, open_work: OpenWork };
type Obstacle = keyof typeof REFUSALS;

/**
 * Closing has four steps, one customer at a time: the wallets, the record, the login, the open requests. The wish is
 * stored before the first, so that one which is cut short can be finished in the name of whoever made it.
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

  async closeOwn(caller: Caller, { reason, forfeit }: LeaveDto): Promise<CustomerDto> {
    const { id } = await customerWith(this.db, { identityId: caller.id });
    return this.begin(id, { context: currentContext(), reason, isOwn: true, forfeits: forfeit });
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
      const closing = wish.isOwn && customer.closing && !customer.closing.isOwn ? customer.closing : wish;
      await updateCustomer(db, id, begun('closing', closing));
      const obstacle = await this.carryOut(db, customer, closing);
      if (obstacle) throw new REFUSALS[obstacle]();
      return toCustomer(await customerWith(db, { id }));
    });
  }

  /** Wallets first: theirs is the one step that can be refused, and after it no money can arrive. */
  private carryOut(db: Db, customer: RegisteredRow, closing: Closing): Promise<Obstacle | null> {
    const { id, status, identityId, customerNumber } = customer;
    return runInContext(closing.context, async () => {
      const obstacle = await this.closeWallets(customer, closing);
      if (!obstacle) {
        if (status === 'Active') await this.store(db, id, closing.reason);
        await this.logins.end(identityId);
        await this.transactions.endRequestsOf({ customerNumber });
      }
      await updateCustomer(db, id, ended('closing'));
      return obstacle;
    });
  }

  /** A customer's open work is looked for on every try. Any that starts later finds the wallets closed, and fails. */
  private async closeWallets(
    { id, customerNumber }: RegisteredRow,
    { isOwn, reason, forfeits = false }: Closing,
  ): Promise<Obstacle | null> {
    if (!isOwn) return (await this.wallets.closeAll(id, reason)).closed ? null : 'has_money';
    if ((await this.transactions.prepareToLeave({ customerNumber, forfeits })).hasOpenWork)
      return 'open_work';
    return (await this.wallets.leave(id, reason)).obstacle;
  }

  private store(db: Db, id: string, reason: string | null): Promise<void> {
    return db.transaction().execute(async (transaction) => {
      const values = { status: 'Closed', loginDiffers: false, reopening: null } as const;
      const closed = await reviseCustomer(transaction, await lockCustomer(transaction, id), values);
      const change = { before: { status: 'Active' }, after: { status: 'Closed' }, reason };
      await this.audit.record(transaction, { action: 'customer.close', subjectId: id, ...change });
      await this.outbox.add(transaction, customerEvent('customer.closed', closed));
    });
  }
}
