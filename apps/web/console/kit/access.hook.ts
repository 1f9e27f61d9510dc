import { useUser } from '../../shared';

/** The API's policies for staff. The API decides: the console only hides what it would refuse. */
export type Policy = 'Support' | 'Officer' | 'Admin';

const ROLES: Record<Policy, string[]> = {
  Admin: ['wf-admin'],
  Officer: ['wf-admin', 'wf-officer'],
  Support: ['wf-admin', 'wf-officer', 'wf-support'],
};

/** The widest policy that these roles pass, if they pass any. */
export function staffRoleOf(roles: string[]): Policy | undefined {
  return (['Admin', 'Officer', 'Support'] as const).find((policy) => passes(policy, roles));
}

function passes(policy: Policy, roles: string[]): boolean {
  return ROLES[policy].some((role) => roles.includes(role));
}

/** `const may = useMay()`, and then `may('Officer')`. */
export function useMay(): (policy: Policy) => boolean {
  const { roles } = useUser();
  return (policy) => passes(policy, roles);
}
