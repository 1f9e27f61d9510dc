import { type Caller, type Claims, toCaller } from '../caller.mapper';
import { Policy, rolesFor } from '../policies/policy.table';

/** The values of `amr` (RFC 8176) that prove more than a password: a one-time code, several factors, a hardware key. */
const SECOND_FACTORS: unknown[] = ['otp', 'mfa', 'hwk'];

/** Kept apart from the caller, so that no handler can reach the roles that were taken away. */
const withStaffRoles = new WeakMap<Caller, Caller>();

/** Who a token's caller is where staff need a second factor: without one, a person has no staff role. */
export function underSecondFactorRule(caller: Caller, rolePrefix: string): Caller {
  const { id, serviceClient, realmRoles = [], claims = {} } = caller;
  if (serviceClient !== undefined || provesSecondFactor(claims)) return caller;
  const staffRoles = rolesFor(Policy.Support, caller);
  const roles = realmRoles.filter((role) => !staffRoles.includes(role.toLowerCase()));
  if (roles.length === realmRoles.length) return caller;
  // They leave the claims too, where an application's own policy could read them.
  const demoted = toCaller({ ...claims, sub: id, realm_access: { roles } }, rolePrefix);
  withStaffRoles.set(demoted, caller);
  return demoted;
}

/** Who the caller would be with a second factor, if its lack has cost them a role. */
export function withSecondFactor(caller: Caller): Caller | undefined {
  return withStaffRoles.get(caller);
}

function provesSecondFactor({ amr }: Claims): boolean {
  return Array.isArray(amr) && amr.some((method) => SECOND_FACTORS.includes(method));
}
