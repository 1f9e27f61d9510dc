import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, DiscoveryService, MetadataScanner } from '@nestjs/core';
import {
  accessOf,
  isRestricted,
  ownGuardsOn,
  restrictedClasses,
  WAS_RESTRICTED,
} from '../policies/route.access';
import { GATEWAY, GRAPHQL_CLASS, type HandlerKind, handlerOf } from './handler.kinds';

const GRAPHQL_OPTIONS = 'GqlModuleOptions';

const UNDECLARED = 'Add @Authorize() or @AllowAnonymous() to';
const UNPROTECTABLE =
  'No token can be checked on this transport. Protect it in another way, and put @AllowAnonymous() on';
const NOT_SOCKET_IO = "Only socket.io's sockets can be checked. Use its adapter, or put @AllowAnonymous() on";
const UNGUARDED_FIELD =
  "Nest runs no guard on fields unless GraphQLModule has fieldResolverEnhancers: ['guards']. Add that, or put @AllowAnonymous() on";
const NO_HANDLER =
  'Access is checked only for routes, resolvers and socket messages. Remove the policy, which does nothing, from';
const LOST =
  'Another decorator has replaced the method, and dropped its policy. Put @Authorize() above the others on';
const NOT_REGISTERED =
  "Nest runs no guard for a provider that is made in this way. List the class itself in its module's providers, for";

type Wrapper = ReturnType<DiscoveryService['getProviders']>[number];

interface Owner {
  name: string;
  prototype: Record<string, object>;
}

interface Fault {
  kind?: HandlerKind;
  place: string;
  cure: string;
}

/** Stops an application from starting while a handler does not say who may call it, or cannot keep its word. */
@Injectable()
export class HandlersCheck implements OnModuleInit {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly application: ApplicationConfig,
  ) {
    // The microservices of a hybrid application take messages before any hook has run.
    const faults = this.faults();
    if (faults.some(({ kind }) => kind === 'pattern')) refuse(faults);
  }

  onModuleInit(): void {
    const faults = this.faults();
    if (faults.length > 0) refuse(faults);
  }

  private faults(): Fault[] {
    const graphQlTypes = [...restrictedClasses].filter((each) => Reflect.hasMetadata(GRAPHQL_CLASS, each));
    return [
      ...this.discovery.getControllers().flatMap((wrapper) => this.faultsOf(wrapper, true)),
      ...this.discovery
        .getProviders()
        .flatMap((wrapper) => (wrapper.isAlias ? [] : this.faultsOf(wrapper, false))),
      ...graphQlTypes.map((type) => ({
        place: `the GraphQL type ${(type as Owner).name}`,
        cure: NO_HANDLER,
      })),
    ];
  }

  private faultsOf(wrapper: Wrapper, isController: boolean): Fault[] {
    const owner = classOf(wrapper);
    if (!owner) return [];
    return this.scanner.getAllMethodNames(owner.prototype).flatMap((name) => {
      const method = owner.prototype[name] as object;
      const { kind, label } = handlerOf(owner, method, name) ?? {};
      if (kind && !isServed(kind, wrapper, isController)) return [];
      const cure = hasLostPolicy(owner, name) ? LOST : this.cureFor(kind, wrapper, owner, method);
      const place = label ? `${label} (${owner.name}.${name})` : `${owner.name}.${name}`;
      return cure ? [{ kind, place, cure }] : [];
    });
  }

  private cureFor(
    kind: HandlerKind | undefined,
    { host }: Wrapper,
    owner: Owner,
    method: object,
  ): string | undefined {
    if (!kind) return isRestricted(method) ? NO_HANDLER : undefined;
    const { declared, anonymous } = accessOf(owner, method);
    if (anonymous) return undefined;
    if (kind === 'pattern' || kind === 'subscription') return UNPROTECTABLE;
    if (kind === 'message' && !this.usesSocketIo()) return NOT_SOCKET_IO;
    if (!declared) return UNDECLARED;
    if (kind === 'field' && !this.guardsFields()) return UNGUARDED_FIELD;
    // Nest skips, in silence, a guard that it has not made for the module.
    const isMade = (guard: object): boolean =>
      typeof guard !== 'function' || host?.injectables.has(guard) === true;
    return ownGuardsOn([owner, method]).every(isMade) ? undefined : NOT_REGISTERED;
  }

  /** An application that serves no sockets, such as a script's context, has no adapter. */
  private usesSocketIo(): boolean {
    const adapter = this.application.getIoAdapter() as object | null;
    for (let each = adapter; each; each = Object.getPrototypeOf(each) as object | null) {
      if (each.constructor.name === 'IoAdapter') return true;
    }
    return !adapter;
  }

  /** Options that a factory has yet to make are judged at the second look. */
  private guardsFields(): boolean {
    return this.discovery
      .getProviders()
      .filter(({ token, instance }) => token === GRAPHQL_OPTIONS && instance)
      .every(({ instance }) =>
        (instance as { fieldResolverEnhancers?: string[] }).fieldResolverEnhancers?.includes('guards'),
      );
  }
}

/** Nest finds resolvers on the instances of providers, so on what a factory makes too. */
function classOf({ instance, metatype }: Wrapper): Owner | undefined {
  const isObject = typeof instance === 'object' && instance !== null;
  const owner: unknown = isObject
    ? (Object.getPrototypeOf(instance) as object | null)?.constructor
    : metatype;
  return typeof owner === 'function' && owner.prototype ? owner : undefined;
}

/** Nest takes routes and patterns from controllers alone, and messages from gateways alone. */
function isServed(kind: HandlerKind, { metatype }: Wrapper, isController: boolean): boolean {
  if (kind === 'route' || kind === 'pattern') return isController;
  return kind !== 'message' || Boolean(metatype && Reflect.getMetadata(GATEWAY, metatype));
}

function hasLostPolicy({ prototype }: Owner, name: string): boolean {
  let home = prototype;
  while (!Object.hasOwn(home, name)) home = Object.getPrototypeOf(home) as Owner['prototype'];
  return Reflect.hasOwnMetadata(WAS_RESTRICTED, home, name) && !isRestricted(home[name] as object);
}

function refuse(faults: Fault[]): never {
  const lines = [...new Set(faults.map(({ cure }) => cure))].map((cure) => {
    const places = faults.filter((fault) => fault.cure === cure).map(({ place }) => place);
    return `${cure}: ${[...new Set(places)].join(', ')}`;
  });
  throw new Error(lines.join('\n'));
}
