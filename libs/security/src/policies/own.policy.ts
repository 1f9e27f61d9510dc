import type { Caller } from '../caller.mapper';
import type { Policy } from './policy.table';

/** Every part that is given must hold. Names are compared exactly as the token has them. */
export interface PolicyRequirements {
  /** Any one of these realm roles. */
  roles?: readonly string[];
  /** For each client that is named, any one of its roles. */
  clientRoles?: Readonly<Record<string, readonly string[]>>;
  /** All of these scopes. */
  scopes?: readonly string[];
  /** For anything else. It must answer at once, and with exactly `true`. */
  when?: (caller: Caller) => boolean;
  /** Whose tokens can pass: by default people's, and not those from the client-credentials grant. */
  callers?: 'people' | 'services' | 'any';
}

/** A policy of an application's own. */
export interface OwnPolicy<Name extends string = string> {
  readonly name: Name;
  readonly passes: (caller: Caller) => boolean;
}

export type AnyPolicy = Policy | OwnPolicy;

const PARTS = ['roles', 'clientRoles', 'scopes', 'when', 'callers'];

/** A policy for `@Authorize()`. One that asks for nothing is a mistake, and throws. */
export function definePolicy<const Name extends string>(
  name: Name,
  requirements: PolicyRequirements,
): OwnPolicy<Name> {
  const fault = faultOf(requirements);
  if (fault) throw new TypeError(`The policy ${name} ${fault}`);
  const { roles, clientRoles = {}, scopes = [], when, callers = 'people' } = requirements;
  const passes = (caller: Caller): boolean =>
    (callers === 'any' || callers === kindOf(caller)) &&
    (!roles || hasAny(caller.realmRoles, roles)) &&
    Object.entries(clientRoles).every(([client, wanted]) => hasAny(caller.clientRoles?.[client], wanted)) &&
    scopes.every((scope) => caller.scopes?.includes(scope)) &&
    // A promise would be truthy, whatever it came to.
    (!when || (when(caller) as unknown) === true);
  return Object.freeze({ name, passes });
}

function faultOf(requirements: PolicyRequirements): string | undefined {
  const parts = Object.entries<unknown>({ ...requirements });
  const [unknown] = parts.find(([part, value]) => !PARTS.includes(part) || value === undefined) ?? [];
  if (unknown) return `has the unknown or undefined requirement ${unknown}`;
  if (parts.length === 0) return 'requires nothing: for any signed-in caller, use @Authorize()';
  const { roles, clientRoles, scopes } = requirements;
  const given = [roles, scopes, clientRoles && Object.keys(clientRoles)].filter((list) => list !== undefined);
  const lists = [...given, ...Object.values(clientRoles ?? {})];
  const isFaulty = (list: unknown): boolean => !(Array.isArray(list) && list.length > 0);
  return lists.some(isFaulty) ? 'has roles or scopes that are not a list with at least one name' : undefined;
}

/** A token with a `client_id` that is not its own client's is neither. */
function kindOf({ serviceClient, claims }: Caller): 'people' | 'services' | undefined {
  if (serviceClient !== undefined) return 'services';
  return claims?.client_id === undefined ? 'people' : undefined;
}

function hasAny(held: readonly string[] | undefined, wanted: readonly string[]): boolean {
  return wanted.some((name) => held?.includes(name));
}
