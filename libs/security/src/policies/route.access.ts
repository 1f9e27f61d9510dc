import { GUARDS_METADATA } from '@nestjs/common/constants';
import type { Policy } from './policy.table';

export const ANONYMOUS = Symbol('anonymous');
export const SIGNED_IN = Symbol('signed in');
export const CLIENT_LISTS = Symbol('client lists');
/** Set on each policy's guard class. */
export const GUARDED_POLICY = Symbol('guarded policy');

/** What a controller and one of its methods declare, taken together. */
export interface RouteAccess {
  /** False if neither says who may call. */
  declared: boolean;
  anonymous: boolean;
  /** All must pass. With none, any signed-in caller may call. */
  policies: Policy[];
  /** A service must be in every one of these. */
  clientLists: string[][];
}

/** By controller too: a method can be inherited by controllers with different policies. */
const known = new WeakMap<object, WeakMap<object, RouteAccess>>();

export function accessOf(controller: object, handler: object): RouteAccess {
  let handlers = known.get(controller);
  if (!handlers) known.set(controller, (handlers = new WeakMap()));
  let access = handlers.get(handler);
  if (!access) handlers.set(handler, (access = readAccess(controller, handler)));
  return access;
}

export function readAccess(controller: object, handler: object): RouteAccess {
  const ofMethod = declaredOn([handler]);
  return ofMethod.anonymous ? ofMethod : declaredOn([controller, handler]);
}

function declaredOn(targets: object[]): RouteAccess {
  const all = <Item>(key: unknown): Item[] =>
    targets.flatMap((target) => (Reflect.getMetadata(key, target) ?? []) as Item[]);
  const policies = all<object>(GUARDS_METADATA).flatMap(
    (guard) => (Reflect.getMetadata(GUARDED_POLICY, guard) ?? []) as Policy[],
  );
  const restricted = policies.length > 0 || all(SIGNED_IN).length > 0;
  const opened = all(ANONYMOUS).length > 0;
  return {
    declared: restricted || opened,
    // Where one declaration opens a route and another that it does not lift closes it, it is closed.
    anonymous: opened && !restricted,
    policies: [...new Set(policies)],
    clientLists: all<string[]>(CLIENT_LISTS),
  };
}
