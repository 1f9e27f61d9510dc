import { RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants';

/** The metadata of Nest's optional packages, by name, so that none of them has to be installed. */
export const GATEWAY = 'websockets:is_gateway';
const IS_MESSAGE = 'websockets:message_mapping';
const MESSAGE = 'message';
const RESOLVER_TYPE = 'graphql:resolver_type';
const IS_TYPE_REFERENCE = 'graphql:resolver_type_reference';
const IS_FIELD = 'graphql:resolve_property';
const IS_REFERENCE = 'graphql:resolve_reference';
export const GRAPHQL_CLASS = 'graphql:class_type';
const PATTERN = 'microservices:pattern';

export type HandlerKind = 'route' | 'message' | 'resolver' | 'field' | 'subscription' | 'pattern';

export interface Handler {
  kind: HandlerKind;
  /** Such as `GET /orders` or `message "join"`. */
  label: string;
}

/** What Nest will call a method for, if it is a handler of a transport that Nest's own packages bring. */
export function handlerOf(owner: object, method: object, name: string): Handler | undefined {
  const read = (key: string): unknown => Reflect.getMetadata(key, method);
  const verb = read(METHOD_METADATA) as RequestMethod | undefined;
  if (verb !== undefined) return { kind: 'route', label: `${RequestMethod[verb]} ${pathOf(owner, method)}` };
  if (read(IS_MESSAGE)) return { kind: 'message', label: `message ${JSON.stringify(read(MESSAGE))}` };
  if (read(PATTERN))
    return { kind: 'pattern', label: `microservice pattern ${JSON.stringify(read(PATTERN))}` };

  // It only names the type of a value that another resolver has returned, and Nest runs no guard for it.
  if (name === '__resolveType') return undefined;
  const typed = read(RESOLVER_TYPE) ? method : owner;
  // An application's own type may be called Subscription too.
  const type: unknown =
    !Reflect.getMetadata(IS_TYPE_REFERENCE, typed) && Reflect.getMetadata(RESOLVER_TYPE, typed);
  if (type === 'Subscription') return { kind: 'subscription', label: 'GraphQL subscription' };
  if (type === 'Query' || type === 'Mutation')
    return { kind: 'resolver', label: `GraphQL ${type.toLowerCase()}` };
  return read(IS_FIELD) || read(IS_REFERENCE) ? { kind: 'field', label: 'GraphQL field' } : undefined;
}

function pathOf(...parts: object[]): string {
  const path = parts.map((part) => String(Reflect.getMetadata(PATH_METADATA, part) as string | string[]));
  return `/${path.join('/')}`.replace(/\/+/g, '/').replace(/(.)\/$/, '$1');
}
