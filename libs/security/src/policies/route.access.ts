import { GUARDS_METADATA } from '@nestjs/common/constants';
import type { AnyPolicy } from './own.policy';

export const ANONYMOUS = Symbol('anonymous');
/** Set on a prototype under a method's name, where it outlasts a decorator that replaces the method. */
export const WAS_RESTRICTED = Symbol('was restricted');
export const CLIENT_LISTS = Symbol('client lists');
/** Set on each guard class of this library: a list of its policy, or an empty one if it takes any signed-in caller. */
export const GUARDED_POLICIES = Symbol('guarded policies');

/** What a controller, a resolver or a gateway, and one of its methods declare, taken together. */
export interface RouteAccess {
  /** False if neither says who may call. */
  declared: boolean;
  anonymous: boolean;
  /** All must pass. With none, any signed-in caller may call. */
  policies: AnyPolicy[];
  /** A service must be in every one of these. */
  clientLists: string[][];
}

/** Every class on which, or in which, `@Authorize()` has been written. */
export const restrictedClasses = new Set<object>();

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
  // Nest calls a request-scoped class's method as its instance has it. A bound copy has lost its guards.
  const original = unbound(controller, handler);
  if (original !== handler && isRestricted(original)) return declaredOn([]);

  const ofMethod = declaredOn([handler]);
  return ofMethod.anonymous ? ofMethod : declaredOn([controller, handler]);
}

/** The method of which `handler` is a bound copy, or else `handler`. */
export function unbound(controller: object, handler: object): object {
  const [, name = ''] = /^bound (.+)/.exec((handler as { name: string }).name) ?? [];
  return (controller as { prototype: Record<string, object | undefined> }).prototype[name] ?? handler;
}

/** This library's guards on a class and one of its methods. */
export function ownGuardsOn(targets: object[]): object[] {
  return targets
    .flatMap((target) => (Reflect.getMetadata(GUARDS_METADATA, target) ?? []) as object[])
    .filter((guard) => Reflect.hasMetadata(GUARDED_POLICIES, guard));
}

/** Whether a class or a method itself asks for a caller. */
export function isRestricted(target: object): boolean {
  const { declared, anonymous } = declaredOn([target]);
  return declared && !anonymous;
}

function declaredOn(targets: object[]): RouteAccess {
  const all = <Item>(key: unknown): Item[] =>
    targets.flatMap((target) => (Reflect.getMetadata(key, target) ?? []) as Item[]);
  const guarded = ownGuardsOn(targets).map(
    (guard) => Reflect.getMetadata(GUARDED_POLICIES, guard) as AnyPolicy[],
  );
  const restricted = guarded.length > 0;
  const opened = all(ANONYMOUS).length > 0;
  return {
    declared: restricted || opened,
    // Where one declaration opens a route and another that it does not lift closes it, it is closed.
    anonymous: opened && !restricted,
    policies: [...new Set(guarded.flat())],
    clientLists: all<string[]>(CLIENT_LISTS),
  };
}
