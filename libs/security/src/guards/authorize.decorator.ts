import { Logger, SetMetadata, UseGuards } from '@nestjs/common';
import type { AnyPolicy } from '../policies/own.policy';
import { Policy } from '../policies/policy.table';
import {
  ANONYMOUS,
  CLIENT_LISTS,
  readAccess,
  restrictedClasses,
  WAS_RESTRICTED,
} from '../policies/route.access';
import { guardOf, nameOf } from './policy.guards';

type RouteDecorator = ClassDecorator & MethodDecorator;

/** The OpenAPI extension that lists a route's policies. It is empty where any signed-in caller may call. */
export const POLICIES_EXTENSION = 'x-policies';

/** The metadata that `@nestjs/swagger` reads, by name, so that it need not be installed. */
const SWAGGER_EXTENSIONS = 'swagger/apiExtension';
const SWAGGER_SECURITY = 'swagger/apiSecurity';

/** Opens a handler, or a whole class of them, to callers with no token. On a method it lifts the class's policy. */
export function AllowAnonymous(): RouteDecorator {
  return SetMetadata(ANONYMOUS, true);
}

/** Requires a signed-in caller who passes `policy`, if one is given, and says so in the OpenAPI document. */
export function Authorize(policy?: AnyPolicy): RouteDecorator;
/** Requires a service token of one of `clients`. */
export function Authorize(policy: Policy.ServiceToService, only: { clients: string[] }): RouteDecorator;
export function Authorize(...args: [policy?: AnyPolicy, only?: { clients: string[] }]): RouteDecorator {
  const [policy, only] = args;
  // A wrapper may pass on a policy that it was not given, so this cannot be refused.
  if (args.length > 0 && !policy)
    new Logger('Authorize').warn(
      '@Authorize(undefined) lets any signed-in caller in. If you meant a policy, look for a circular import',
    );
  if (policy && !isPolicy(policy))
    throw new TypeError('@Authorize() takes a Policy, or a result of definePolicy()');
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const holder = (descriptor?.value ?? target) as object;
    UseGuards(guardOf(policy))(target, key as string, descriptor as PropertyDescriptor);
    if (only) append(CLIENT_LISTS, only.clients, holder);

    const prototype = descriptor ? target : (target as { prototype: object }).prototype;
    restrictedClasses.add(prototype.constructor);
    if (key) Reflect.defineMetadata(WAS_RESTRICTED, true, prototype, key);
    for (const method of key ? [key] : Object.getOwnPropertyNames(prototype)) document(prototype, method);
  };
}

function isPolicy(policy: AnyPolicy): boolean {
  return typeof policy === 'object' ? typeof policy.passes === 'function' : Object.hasOwn(Policy, policy);
}

function append(key: string | symbol, item: unknown, holder: object): void {
  Reflect.defineMetadata(key, [...((Reflect.getMetadata(key, holder) ?? []) as unknown[]), item], holder);
}

/** A class decorator runs after its methods' own, so each method ends up described with both. */
function document(prototype: object, method: string | symbol): void {
  const handler: unknown = Object.getOwnPropertyDescriptor(prototype, method)?.value;
  if (typeof handler !== 'function' || method === 'constructor') return;
  const { anonymous, policies } = readAccess(prototype.constructor, handler);
  if (anonymous) return;
  const extensions = (Reflect.getMetadata(SWAGGER_EXTENSIONS, handler) ?? {}) as object;
  Reflect.defineMetadata(
    SWAGGER_EXTENSIONS,
    { ...extensions, [POLICIES_EXTENSION]: policies.map(nameOf) },
    handler,
  );
  if (!(POLICIES_EXTENSION in extensions)) append(SWAGGER_SECURITY, { bearer: [] }, handler);
}
