import { Injectable } from '@nestjs/common';
import { Database, Unavailable } from '@app/platform';
import { EmailTaken } from '../customer.errors';
import { holdersOf, lockOf, registered } from '../customer.repository';
import type { CustomerRow, CustomerTables, Db } from '../customer.tables';
import type { CustomerDto } from '../customers/customer.dto';
import { LoginDirectory } from '../logins/login.directory';
import { LinkWorker } from '../mail/link.worker';
import { Mailer } from '../mail/mailer';
import type { RegistrationDto } from './registration.dto';
import { ReservationService } from './reservation.service';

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
    private readonly reservations: ReservationService,
    private readonly mailer: Mailer,
    private readonly links: LinkWorker,
  ) {}

  async register(input: RegistrationDto): Promise<CustomerDto> {
    const { email, firstName, lastName, phoneNumber = null, language, timeZone, notices } = input;
    const customer = await this.db.exclusively(lockOf(email), async (db) => {
      const reservation = await this.reserve(db, input);
      const { id, registrationAttempt: attempt } = reservation;
      const identityId =
        attempt === 1 ? await this.createLogin(db, id, input) : await this.replaceLogin(db, id, input);
      return this.reservations.activate(db, reservation, identityId, {
        firstName,
        lastName,
        phoneNumber,
        language,
        timeZone,
        notices,
      });
    });
    if (this.mailer.isOn) this.links.ask('verification', email);
    return customer;
  }

  /** Undoes a registration or a linking that nobody retried, unless somebody has since it was read. */
  async abandon({ id, email, identityId, registrationAttempt }: CustomerRow): Promise<void> {
    await this.db.exclusively(identityId ? [identityId, lockOf(email)] : lockOf(email), async (db) => {
      const row = await db
        .selectFrom('customer.customers')
        .selectAll()
        .where('id', '=', id)
        .executeTakeFirst();
      if (row?.status !== 'Registering' || row.registrationAttempt !== registrationAttempt) return;
      // Only a registration can have left a login behind. A linking uses one that existed before.
      if (!identityId) await this.removeLeftoverLogin(db, email);
      await this.reservations.discard(db, id);
    });
  }

  private async reserve(db: Db, input: RegistrationDto): Promise<CustomerRow> {
    const { email } = input;
    const holders = await holdersOf(db, email);
    if (holders.some(({ identityId }) => identityId !== null)) throw new EmailTaken();
    const earlier = holders.find((holder) => holder.email === email);
    if (earlier) return this.reservations.retry(db, earlier.id, email);
    if (await this.logins.find(email)) throw new EmailTaken();
    return this.reservations.reserve(db, input);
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
    // Creating is tried first: Keycloak's refusal reveals a leftover login, even one that a delayed call made a
    // moment ago.
    const created = await this.logins.create(input);
    if (created) return created;
    if (!(await this.removeLeftoverLogin(db, input.email))) {
      await this.reservations.discard(db, customerId);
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
    const login = await this.logins.get(id);
    // A leftover login is neither verified nor from another provider. This one is somebody's own, made after the
    // reservation.
    if (login?.emailVerified || login?.isBrokered) return false;
    return this.logins.remove(id);
  }
}
