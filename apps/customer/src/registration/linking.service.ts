import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, field, invalidField } from '@app/platform';
import type { Caller } from '@app/security';
import { EmailNotVerified, EmailTaken, LoginNotManaged } from '../customer.errors';
import { customerWith, holdersOf, lockOf, registered } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { type CustomerDto, toCustomer } from '../customers/customer.dto';
import { profileFields } from '../customers/profile.fields';
import { type Login, LoginDirectory } from '../logins/login.directory';
import { agrees, type Profile } from '../logins/profile.rules';
import type { LinkingDto } from './registration.dto';
import { ReservationService } from './reservation.service';

export interface Linked {
  customer: CustomerDto;
  isNew: boolean;
}

/**
 * Makes a customer of a login that Keycloak or another provider created. A customer is found by the login's id
 * alone: an email that anyone else holds, even with a half-made registration, is a refusal.
 */
@Injectable()
export class LinkingService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly reservations: ReservationService,
  ) {}

  /** Repeatable. */
  async link({ id: identityId }: Caller, input: LinkingDto): Promise<Linked> {
    const known = await registered(this.db).where('identityId', '=', identityId).executeTakeFirst();
    if (known) return { customer: toCustomer(known), isNew: false };
    const login = await this.logins.get(identityId);
    if (!login) throw new LoginNotManaged();
    if (!login.email || !login.emailVerified) throw new EmailNotVerified();
    const profile = profileOf(login, input);

    return this.db.exclusively([identityId, lockOf(profile.email)], async (db) => {
      const rows = db.selectFrom('customer.customers').selectAll();
      const own = await rows.where('identityId', '=', identityId).executeTakeFirst();
      if (own && own.status !== 'Registering')
        return { customer: toCustomer(await customerWith(db, { identityId })), isNew: false };
      if ((await holdersOf(db, profile.email)).some(({ id }) => id !== own?.id)) throw new EmailTaken();

      if (!agrees(profile, login) || !login.lastName)
        await this.logins.update(identityId, { ...profile, emailVerified: true });
      const reservation = own
        ? await this.reservations.retry(db, own.id, profile.email)
        : await this.reservations.reserve(db, profile, identityId);
      const values = {
        ...profile,
        phoneNumber: input.phoneNumber ?? null,
        language: input.language,
        timeZone: input.timeZone,
        notices: input.notices,
        // `LoginChecker` gives the login its language.
        loginDueAt: input.language ? sql<Date>`now()` : null,
        emailVerified: true,
        kycStatus: 'EmailVerified',
      } as const;
      return { customer: await this.reservations.activate(db, reservation, identityId, values), isNew: true };
    });
  }
}

/** Another provider's names and email have not been through this module's checks. */
function profileOf(login: Login, input: LinkingDto): Profile {
  const email = field.email.safeParse(login.email).data;
  if (!email)
    throw invalidField('email', 'not_an_email', 'of this login is not an address that a customer can have');
  const firstName = profileFields.firstName.safeParse(login.firstName).data ?? input.firstName;
  if (!firstName)
    throw invalidField('firstName', 'required', 'is required, since the login has none that can be used');
  const lastName = profileFields.lastName.safeParse(login.lastName).data ?? '';
  return { email, firstName, lastName: lastName || (input.lastName ?? '') };
}
