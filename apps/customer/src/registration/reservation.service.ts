import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import { newIdentity, Outbox, Unavailable } from '@app/platform';
import { updateCustomer } from '../customer.repository';
import type { CustomerRow, CustomerValues, Db } from '../customer.tables';
import { type CustomerDto, toCustomer } from '../customers/customer.dto';
import { customerEvent } from '../customers/customer.events';
import type { Profile } from '../logins/profile.rules';
import { newCustomerNumber } from './customer-number.generator';

const CUSTOMER_NUMBER_TRIES = 20;

/** The steps that registering and linking share. Whoever calls holds the lock of the email. */
@Injectable()
export class ReservationService {
  constructor(
    private readonly wallets: WalletContract,
    private readonly outbox: Outbox,
  ) {}

  async reserve(db: Db, { email, firstName, lastName }: Profile, identityId?: string): Promise<CustomerRow> {
    for (let tries = 0; tries < CUSTOMER_NUMBER_TRIES; tries += 1) {
      const reserved = await db
        .insertInto('customer.customers')
        .values({
          ...newIdentity(),
          customerNumber: newCustomerNumber(),
          email,
          firstName,
          lastName,
          identityId,
        })
        .onConflict((conflict) => conflict.column('customerNumber').doNothing())
        .returningAll()
        .executeTakeFirst();
      if (reserved) return reserved;
    }
    throw new Unavailable({ cause: 'no free customer number was found' });
  }

  retry(db: Db, id: string, email: string): Promise<CustomerRow> {
    return updateCustomer(db, id, {
      email,
      registrationAttempt: sql`registration_attempt + 1`,
      unfinishedSince: sql`now()`,
    });
  }

  /** Opens the wallet, and makes the reservation a customer. The login must have the same names and email. */
  async activate(
    db: Db,
    reservation: CustomerRow,
    identityId: string,
    values: CustomerValues,
  ): Promise<CustomerDto> {
    const { id, registrationAttempt: attempt } = reservation;
    await this.wallets.open({ customerId: id, identityId, attempt });
    return db.transaction().execute(async (transaction) => {
      const customer = await updateCustomer(transaction, id, {
        ...values,
        identityId,
        status: 'Active',
        unfinishedSince: null,
        hasLoginAgreed: true,
        loginCheckedAt: sql`now()`,
      });
      await this.outbox.add(transaction, customerEvent('customer.registered', customer));
      return toCustomer(customer);
    });
  }

  async discard(db: Db, customerId: string): Promise<void> {
    await this.wallets.discard(customerId);
    await db.deleteFrom('customer.customers').where('id', '=', customerId).execute();
  }
}
