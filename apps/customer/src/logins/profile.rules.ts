import type { Caller } from '@app/security';

/** Keycloak's default user profile lets nobody sign in without a last name. */
const NO_LAST_NAME = '-';

/** What both a customer and their login have. */
export interface Profile {
  email: string;
  firstName: string;
  lastName: string;
}

export function toLastName(lastName: string): string {
  return lastName || NO_LAST_NAME;
}

export function fromLastName(stored: string): string {
  return stored === NO_LAST_NAME ? '' : stored;
}

export function agrees(customer: Profile, login: Profile): boolean {
  return (
    customer.email === login.email &&
    customer.firstName === login.firstName &&
    toLastName(customer.lastName) === toLastName(login.lastName)
  );
}

/** Whether a token says something of its login that the record does not. A claim that it lacks says nothing. */
export function hasNews({ claims = {} }: Caller, customer: Profile & { emailVerified: boolean }): boolean {
  const known = {
    email: customer.email,
    given_name: customer.firstName,
    family_name: toLastName(customer.lastName),
  };
  if (claims.email_verified === true && !customer.emailVerified) return true;
  return Object.entries(known).some(([claim, value]) => (claims[claim] ?? value) !== value);
}
