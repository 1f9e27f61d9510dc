import type { Caller } from '../tokens/caller.mapper';

export enum Policy {
  Admin = 'Admin',
  Customer = 'Customer',
  Officer = 'Officer',
  Support = 'Support',
  ServiceToService = 'ServiceToService',
}

export type RolePolicy = Exclude<Policy, Policy.ServiceToService>;

/** Any one of a policy's roles passes it. */
export const POLICY_ROLES: Record<RolePolicy, readonly string[]> = {
  Admin: ['wf-admin'],
  Customer: ['wf-customer'],
  Officer: ['wf-admin', 'wf-officer'],
  Support: ['wf-admin', 'wf-officer', 'wf-support'],
};

export function hasRoleFor(policy: RolePolicy, caller: Caller): boolean {
  return POLICY_ROLES[policy].some((role) => caller.roles.includes(role));
}

export function isServiceAmong(clients: readonly string[], caller: Caller): boolean {
  return caller.serviceClient !== undefined && clients.includes(caller.serviceClient);
}
