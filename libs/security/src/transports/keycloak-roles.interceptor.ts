import { randomUUID } from 'node:crypto';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { type CallerRequest, HttpContext, runInContext } from '../context/request.context';
import { GATEWAY } from './handler.kinds';
import { callerOf, requestOf } from './transport.request';

interface HookedServer {
  addHook(name: 'preHandler', hook: (request: CallerRequest, reply: unknown, next: () => void) => void): void;
}

/** Puts the caller and their roles, as the guards map them, into the request context. */
@Injectable()
export class KeycloakRolesInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = requestOf(execution);
    if (!request) return next.handle();
    // Each message on a socket is a request of its own.
    const context =
      execution.getType() === 'ws'
        ? { requestId: randomUUID(), address: request.ip, caller: callerOf(execution) }
        : contextOf(request);
    return runInContext(context, () => next.handle());
  }

  /**
   * Applies this to every route. On Fastify it runs from a hook, because Nest's interceptor chain takes more
   * time than all the rest of a guarded request, and a route without interceptors skips that chain.
   */
  bind(adapter: AbstractHttpAdapter, application: ApplicationConfig): void {
    if (adapter.getType() !== 'fastify') {
      application.addGlobalInterceptor(this);
      // For the fields of a GraphQL query, which no interceptor reaches unless the application asks for that.
      adapter.use((request: CallerRequest, _: unknown, next: () => void) =>
        runInContext(contextOf(request), next),
      );
      return;
    }
    adapter.getInstance<HookedServer>().addHook('preHandler', (request, _, next) => {
      runInContext(contextOf(request), next);
    });
  }
}

const boundGateways = new WeakSet<object>();

/** Nest 11 applies no global interceptor to gateways, and on Fastify there is none. */
export function bindToGateway(provider: unknown): void {
  if (
    typeof provider !== 'function' ||
    !Reflect.getMetadata(GATEWAY, provider) ||
    boundGateways.has(provider)
  )
    return;
  boundGateways.add(provider);
  UseInterceptors(new KeycloakRolesInterceptor())(provider);
}

function contextOf(request: CallerRequest): HttpContext {
  // Kept, so that all the resolvers of one query share it.
  const context = (request.requestContext ??= new HttpContext(randomUUID(), request.ip));
  context.request = request;
  return context;
}
