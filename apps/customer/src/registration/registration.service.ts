import { Injectable } from '@nestjs/common';
import { type Kysely, sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import { Database, emailSpellings, newIdentity, Outbox, Unavailable } from '@app/platform';
import { EmailTaken } from '../customer.errors';
import { type CustomerRow, type CustomerTables, registered, type RegisteredRow } from '../customer.tables';
import { type CustomerDto, toCustomer } from '../customers/customer.dto';
import { customerEvent } from '../customers/customer.events';
import { LoginDirectory } from '../logins/login.directory';
import { newCustomerNumber } from './customer-number.generator';
import type { RegistrationDto } from './registration.dto';

const CUSTOMER_NUMBER_TRIES = 20;

type Db = Kysely<CustomerTables>;

/** The same for every spelling of a mailbox. */
function lockOf(email: string): string {
  return emailSpellings(email)[0] ?? email;
}

/**
 * Registration has four steps, one email at a time: reserve the email, create the login, open the wallet,
 * activate. The reservation is made only when no customer login has the email, and so proves that a login
 * found later is the leftover of a failed attempt. A retry replaces that login and never adopts it: whoever
 * chose its password may be someone else.
 */
@Injectable()
export class RegistrationService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly wallets: WalletContract,
    private readonly outbox: Outbox,
  ) {}

  register(input: RegistrationDto): Promise<CustomerDto> {
    return this.db.exclusively(lockOf(input.email), async (db) => {
      const { id, registrationAttempt: attempt } = await this.reserve(db, input);
      const identityId =
        attempt === 1 ? await this.createLogin(db, id, input) : await this.replaceLogin(db, id, input);
      await this.wallets.open({ customerId: id, identityId, attempt });
      const { firstName, lastName, phoneNumber = null } = input;
      return db.transaction().execute(async (transaction) => {
        const customer = await transaction
          .updateTable('customer.customers')
          .set({ identityId, firstName, lastName, phoneNumber, status: 'Active', unfinishedSince: null })
          .where('id', '=', id)
          .returningAll()
          .$castTo<RegisteredRow>()
          .executeTakeFirstOrThrow();
        await this.outbox.add(transaction, customerEvent('customer.registered', customer));
        return toCustomer(customer);
      });
    });
  }

  /** Undoes a registration that nobody retried, unless somebody has since it was read. */
  async abandon({ id, email, registrationAttempt }: CustomerRow): Promise<void> {
    await this.db.exclusively(lockOf(email), async (db) => {
      const row = await db
        .selectFrom('customer.customers')
        .selectAll()
        .where('id', '=', id)
        .executeTakeFirst();
      if (row?.status !== 'Registering' || row.registrationAttempt !== registrationAttempt) return;
      await this.removeLeftoverLogin(db, email);
      await this.discard(db, id);
    });
  }

  private async discard(db: Db, customerId: string): Promise<void> {
    await this.wallets.discard(customerId);
    await db.deleteFrom('customer.customers').where('id', '=', customerId).execute();
  }

  private async reserve(db: Db, { email, firstName, lastName }: RegistrationDto): Promise<CustomerRow> {
    const spellings = emailSpellings(email);
    if (await registered(db).where('email', 'in', spellings).executeTakeFirst()) throw new EmailTaken();
    const resumed = await db
      .updateTable('customer.customers')
      .set({ registrationAttempt: sql`registration_attempt + 1`, unfinishedSince: sql`now()` })
      .where('email', '=', email)
      .where('status', '=', 'Registering')
      .returningAll()
      .executeTakeFirst();
    if (resumed) return resumed;
    if (await this.logins.find(email)) throw new EmailTaken();

    for (let tries = 0; tries < CUSTOMER_NUMBER_TRIES; tries += 1) {
      const reserved = await db
        .insertInto('customer.customers')
        .values({ ...newIdentity(), customerNumber: newCustomerNumber(), email, firstName, lastName })
        .onConflict((conflict) => conflict.column('customerNumber').doNothing())
        .returningAll()
        .executeTakeFirst();
      if (reserved) return reserved;
    }
    throw new Unavailable({ cause: 'no free customer number was found' });
  }

  private async createLogin(db: Db, customerId: string, input: RegistrationDto): Promise<string> {
    try {
      const identityId = await this.logins.create(input);
      if (identityId) return identityId;
      throw new EmailTaken();
    } catch (error) {
      // After an outage the login may exist, and the reservation must stay to say whose it is.
      if (!(error instanceof Unavailable))
        await db.deleteFrom('customer.customers').where('id', '=', customerId).execute();
      throw error;
    }
  }

  private async replaceLogin(db: Db, customerId: string, input: RegistrationDto): Promise<string> {
    // Created first, so that a leftover is seen even if a delayed call made it a moment ago.
    const created = await this.logins.create(input);
    if (created) return created;
    if (!(await this.removeLeftoverLogin(db, input.email))) {
      await this.discard(db, customerId);
      throw new EmailTaken();
    }
    const replaced = await this.logins.create(input);
    if (replaced) return replaced;
    throw new Unavailable({ cause: 'a delayed call made the login again' });
  }

  private async removeLeftoverLogin(db: Db, email: string): Promise<boolean> {
    const id = await this.logins.find(email);
    // An operator may have given this email to an existing customer's login.
    if (!id || (await registered(db).where('identityId', '=', id).executeTakeFirst())) return false;
    await this.logins.remove(id);
    return true;
  }
}
