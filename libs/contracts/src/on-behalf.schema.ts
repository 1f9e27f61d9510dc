import { z } from 'zod';
import { field } from '@app/platform';
import { currentContext, runInContext } from '@app/security';
import { identityId } from './customer.contract';

/** For the audit trail: the person for whom a service calls. */
export const onBehalfOf = z.object({
  caller: z.object({
    id: identityId,
    name: field.verbatim(0, 1_000),
    roles: z.array(field.verbatim(1, 255)),
  }),
  address: field.address.optional(),
});

export type Person = z.output<typeof onBehalfOf>;

/** What a client sends as `onBehalfOf`. */
export function currentPerson(): Person | undefined {
  const { caller, address } = currentContext() ?? {};
  return caller && { caller: { id: caller.id, name: caller.name, roles: [...caller.roles] }, address };
}

/** How a route takes it. */
export function inNameOf<Result>(person: Person | undefined, work: () => Result): Result {
  return runInContext({ requestId: '', ...currentContext(), ...person }, work);
}
