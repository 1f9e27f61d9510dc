import { type Caller, DEFAULT_ROLE_PREFIX } from '../caller.mapper';

export enum Policy {
  Admin = 'Admin',
  Customer = 'Customer',
  Officer = 'Officer',
  Support = 'Support',
  ServiceToService = 'ServiceToService',
}

export type RolePolicy = Exclude<Policy, Policy.ServiceToService>;

/** Any one of a policy's roles passes it. In a token they have the role prefix before them. */
const POLICY_ROLES: Record<RolePolicy, readonly string[]> = {
  Admin: ['admin'],
  Customer: ['customer'],
  Officer: ['admin', 'officer'],
  Support: ['admin', 'officer', 'support'],
};

export function rolesFor(policy: RolePolicy, { rolePrefix = DEFAULT_ROLE_PREFIX }: Caller): string[] {
  return POLICY_ROLES[policy].map((role) => rolePrefix + role);
}

export function hasRoleFor(policy: RolePolicy, caller: Caller): boolean {
  return rolesFor(policy, caller).some((role) => caller.roles.includes(role));
}

export function isServiceAmong(clients: readonly string[], caller: Caller): boolean {
  return caller.serviceClient !== undefined && clients.includes(caller.serviceClient);
}
