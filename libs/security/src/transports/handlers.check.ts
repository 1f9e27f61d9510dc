import { Injectable, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, DiscoveryService, MetadataScanner } from '@nestjs/core';
import { accessOf, isRestricted } from '../policies/route.access';
import { type HandlerKind, handlerOf } from './handler.kinds';

const GRAPHQL_OPTIONS = 'GqlModuleOptions';

const UNDECLARED = 'Add @Authorize() or @AllowAnonymous() to';
const UNPROTECTABLE =
  'No token can be checked on this transport. Protect it in another way, and put @AllowAnonymous() on';
const NOT_SOCKET_IO = "Only socket.io's sockets can be checked. Use its adapter, or put @AllowAnonymous() on";
const UNGUARDED_FIELD =
  "Nest runs no guard on fields unless GraphQLModule has fieldResolverEnhancers: ['guards']. Add that, or put @AllowAnonymous() on";
const NO_HANDLER =
  'Access is checked only for routes, resolvers and socket messages. Remove the policy, which does nothing, from';

/** Stops an application from starting while a handler does not say who may call it, or cannot keep its word. */
@Injectable()
export class HandlersCheck implements OnModuleInit {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly application: ApplicationConfig,
  ) {}

  onModuleInit(): void {
    const byCure = new Map<string, string[]>();
    for (const owner of this.classes()) {
      const prototype = owner.prototype as Record<string, object>;
      for (const name of this.scanner.getAllMethodNames(prototype)) {
        const method = prototype[name] as object;
        const handler = handlerOf(owner, method, name);
        const cure = this.cureFor(handler?.kind, owner, method);
        const place = handler ? `${handler.label} (${owner.name}.${name})` : `${owner.name}.${name}`;
        if (cure) byCure.set(cure, [...(byCure.get(cure) ?? []), place]);
      }
    }
    if (byCure.size > 0)
      throw new Error([...byCure].map(([cure, places]) => `${cure}: ${places.join(', ')}`).join('\n'));
  }

  /** Nest finds resolvers on the instances of providers, so on what a factory makes too. */
  private classes(): Set<{ name: string; prototype: unknown }> {
    const classes = [...this.discovery.getControllers(), ...this.discovery.getProviders()].map(
      ({ instance, metatype }): unknown =>
        typeof instance === 'object' && instance !== null
          ? (Object.getPrototypeOf(instance) as object | null)?.constructor
          : metatype,
    );
    return new Set(classes.filter((each) => typeof each === 'function').filter((each) => each.prototype));
  }

  private cureFor(kind: HandlerKind | undefined, owner: object, method: object): string | undefined {
    if (!kind) return isRestricted(method) ? NO_HANDLER : undefined;
    const { declared, anonymous } = accessOf(owner, method);
    if (anonymous) return undefined;
    if (kind === 'pattern' || kind === 'subscription') return UNPROTECTABLE;
    if (kind === 'message' && !this.usesSocketIo()) return NOT_SOCKET_IO;
    if (!declared) return UNDECLARED;
    return kind === 'field' && !this.guardsFields() ? UNGUARDED_FIELD : undefined;
  }

  /** An application that serves no sockets, such as a script's context, has no adapter. */
  private usesSocketIo(): boolean {
    const adapter = this.application.getIoAdapter() as object | null;
    for (let each = adapter; each; each = Object.getPrototypeOf(each) as object | null) {
      if (each.constructor.name === 'IoAdapter') return true;
    }
    return !adapter;
  }

  private guardsFields(): boolean {
    return this.discovery
      .getProviders()
      .filter(({ token }) => token === GRAPHQL_OPTIONS)
      .every(({ instance }) =>
        (instance as { fieldResolverEnhancers?: string[] }).fieldResolverEnhancers?.includes('guards'),
      );
  }
}
