import { currentPerson, type Person } from '@app/contracts';
import { hasRoleFor, Policy } from '@app/security';

/** The caller, to be stored, so that a worker can go on in their name. A customer's user name is their email, which they may erase. */
export function personToStore(): Person {
  const { caller, address } = currentPerson() as Person;
  return { caller: hasRoleFor(Policy.Customer, caller) ? { ...caller, name: caller.id } : caller, address };
}
