import { Inject, Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { TransactionContract, WalletContract } from '@app/contracts';
import { type AuditContract, AuditTrail, Database, Outbox, OwnAccount } from '@app/platform';
import { type Caller, currentContext, runInContext } from '@app/security';
import { CustomerNotClosed, CustomerRestricted, MoneyInSuspense } from '../customer.errors';
import { begun, customerWith, ended, updateCustomer } from '../customer.repository';
import type { CustomerTables, Db, RegisteredRow, Wish } from '../customer.tables';
import { LoginDirectory } from '../logins/login.directory';
import { type CustomerDto, toCustomer } from './customer.dto';
import { customerEvent } from './customer.events';

/** Those of every module that the installation runs. */
export const AUDIT_TRAILS = Symbol('audit trails');

const FIELDS = ['firstName', 'lastName', 'email', 'phoneNumber'];

/**
 * Erasure removes the login, then its name from each audit trail, and the record's fields last: a customer who
 * shows as erased is so everywhere. The request is stored first, and is finished if it is cut short.
 */
@Injectable()
export class ErasureService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
    private readonly wallets: WalletContract,
    private readonly transactions: TransactionContract,
    @Inject(AUDIT_TRAILS) private readonly trails: AuditContract[],
    private readonly logins: LoginDirectory,
  ) {}

  /** Repeatable. */
  erase(caller: Caller, id: string, reason: string | null): Promise<CustomerDto> {
    const erasure = { context: currentContext(), reason };
    return this.db.exclusively(id, async (db) => {
      const customer = await customerWith(db, { id });
      if (customer.erasedAt) return toCustomer(customer);
      if (customer.identityId === caller.id) throw new OwnAccount();
      if (customer.status !== 'Closed') throw new CustomerNotClosed();
      const obstacle = await this.obstacleOf(customer);
      if (obstacle) throw obstacle;
      await updateCustomer(db, id, begun('erasure', erasure));
      return toCustomer(await this.carryOut(db, customer, erasure));
    });
  }

  async resume(id: string): Promise<void> {
    await this.db.exclusively(id, async (db) => {
      const customer = await customerWith(db, { id });
      const { erasure } = customer;
      if (!erasure) return;
      // A restriction or money that has come since the request needs the remaining data, so the erasure ends.
      if (await this.obstacleOf(customer)) await updateCustomer(db, id, ended('erasure'));
      else await runInContext(erasure.context, () => this.carryOut(db, customer, erasure));
    });
  }

  private async obstacleOf({ id, customerNumber }: RegisteredRow): Promise<Error | undefined> {
    const [standing] = await this.wallets.standingOf([id]);
    if (standing?.isRestricted) return new CustomerRestricted();
    return (await this.transactions.suspenseOf({ customerNumber })).hasMoney
      ? new MoneyInSuspense()
      : undefined;
  }

  private async carryOut(
    db: Db,
    { id, identityId, customerNumber, closing }: RegisteredRow,
    { reason }: Wish,
  ): Promise<RegisteredRow> {
    // The last steps of a closing that was cut short.
    if (closing)
      await Promise.all([this.logins.end(identityId), this.transactions.endRequestsOf({ customerNumber })]);
    const isLoginRemoved = await this.logins.remove(identityId);
    await Promise.all(this.trails.map((trail) => trail.forgetName(identityId)));
    return db.transaction().execute(async (transaction) => {
      for (const table of ['customer.notices', 'customer.history'] as const)
        await transaction.deleteFrom(table).where('customerId', '=', id).execute();
      const erased = await updateCustomer(transaction, id, {
        firstName: '',
        lastName: '',
        email: id,
        emailVerified: false,
        phoneNumber: null,
        language: null,
        timeZone: null,
        notices: {},
        locking: null,
        closing: null,
        correction: null,
        erasure: null,
        unfinishedSince: null,
        linkSentAt: null,
        erasedAt: sql`now()`,
        version: sql`version + 1`,
      });
      const after = { fields: FIELDS, isLoginRemoved };
      await this.audit.record(transaction, { action: 'customer.erase', subjectId: id, after, reason });
      await this.outbox.add(transaction, customerEvent('customer.changed', erased));
      return erased;
    });
  }
}
