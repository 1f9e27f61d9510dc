import { randomUUID } from 'node:crypto';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import type { Observable } from 'rxjs';
import { joinCohort } from './request.cohort';
import { type CallerRequest, HttpContext, requestOf, runInContext } from './request.context';

interface HookedServer {
  addHook(name: 'preHandler', hook: (request: CallerRequest, reply: unknown, next: () => void) => void): void;
}

/** Puts the caller and their `wf-` roles, as the guards map them, into the request context. */
@Injectable()
export class KeycloakRolesInterceptor implements NestInterceptor {
  intercept(execution: ExecutionContext, next: CallHandler): Observable<unknown> {
    return runInContext(contextOf(requestOf(execution)), () => next.handle());
  }

  /**
   * Applies this to every route. On Fastify it runs from a hook, because Nest's interceptor chain takes more
   * time than all the rest of a guarded request, and a route without interceptors skips that chain.
   */
  bind(adapter: AbstractHttpAdapter, application: ApplicationConfig): void {
    if (adapter.getType() !== 'fastify') {
      application.addGlobalInterceptor(this);
      return;
    }
    adapter.getInstance<HookedServer>().addHook('preHandler', (request, _, next) => {
      const context = contextOf(request);
      void joinCohort().then(() => runInContext(context, next));
    });
  }
}

function contextOf(request: CallerRequest): HttpContext {
  const context = request.requestContext ?? new HttpContext(randomUUID(), request.ip);
  context.request = request;
  return context;
}
