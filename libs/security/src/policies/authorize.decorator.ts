import { SetMetadata, UseGuards } from '@nestjs/common';
import { ApiBearerAuth, DECORATORS } from '@nestjs/swagger';
import { GUARDS } from './policy.guards';
import type { Policy } from './policy.table';
import { ANONYMOUS, CLIENT_LISTS, readAccess, SIGNED_IN } from './route.access';

type RouteDecorator = ClassDecorator & MethodDecorator;

/** The OpenAPI extension that lists a route's policies. It is empty where any signed-in caller may call. */
export const POLICIES_EXTENSION = 'x-policies';

/** Opens a route, or a whole controller, to callers with no token. On a method it lifts the controller's policy. */
export function AllowAnonymous(): RouteDecorator {
  return SetMetadata(ANONYMOUS, true);
}

/** Requires a signed-in caller who passes `policy`, if one is given, and says so in the OpenAPI document. */
export function Authorize(policy?: Policy): RouteDecorator;
/** Requires a service token of one of `clients`. */
export function Authorize(policy: Policy.ServiceToService, only: { clients: string[] }): RouteDecorator;
export function Authorize(policy?: Policy, only?: { clients: string[] }): RouteDecorator {
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const holder = (descriptor?.value ?? target) as object;
    Reflect.defineMetadata(SIGNED_IN, true, holder);
    if (policy) UseGuards(GUARDS[policy])(target, key as string, descriptor as PropertyDescriptor);
    if (only) {
      const lists = (Reflect.getMetadata(CLIENT_LISTS, holder) ?? []) as string[][];
      Reflect.defineMetadata(CLIENT_LISTS, [...lists, only.clients], holder);
    }

    const prototype = descriptor ? target : (target as { prototype: object }).prototype;
    for (const method of key ? [key] : Object.getOwnPropertyNames(prototype)) document(prototype, method);
  };
}

/** A class decorator runs after its methods' own, so each method ends up described with both. */
function document(prototype: object, method: string | symbol): void {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, method);
  const handler: unknown = descriptor?.value;
  if (!descriptor || typeof handler !== 'function' || method === 'constructor') return;
  const { anonymous, policies } = readAccess(prototype.constructor, handler);
  if (anonymous) return;
  // `@ApiExtension` keeps the first value that it is given, and so would leave the controller's policy out.
  const extensions = (Reflect.getMetadata(DECORATORS.API_EXTENSION, handler) ?? {}) as object;
  Reflect.defineMetadata(
    DECORATORS.API_EXTENSION,
    { ...extensions, [POLICIES_EXTENSION]: policies },
    handler,
  );
  if (!(POLICIES_EXTENSION in extensions)) ApiBearerAuth()(prototype, method, descriptor);
}
