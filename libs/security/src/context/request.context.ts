import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { ExecutionContext } from '@nestjs/common';
import type { Caller } from '../tokens/caller.mapper';

/** What logs and the audit trail know about the request being served. */
export interface RequestContext {
  requestId: string;
  /** The other requests that share a batched call with this one. */
  sharedRequestIds?: string[];
  address?: string;
  caller?: Caller;
}

/** The part of a request, Express's or Fastify's, that this library reads and writes. */
export interface CallerRequest {
  headers: IncomingHttpHeaders;
  ip?: string;
  user?: Caller;
  /** An application may set this first, to supply its own request id and address. */
  requestContext?: RequestContext;
}

const storage = new AsyncLocalStorage<RequestContext | undefined>();

export function currentContext(): RequestContext | undefined {
  return storage.getStore();
}

export function runInContext<Result>(context: RequestContext | undefined, work: () => Result): Result {
  return storage.run(context, work);
}

export function requestOf(context: ExecutionContext): CallerRequest {
  return context.getArgByIndex<CallerRequest>(0);
}

export function contextOf(request: CallerRequest): RequestContext {
  return (request.requestContext ??= { requestId: randomUUID(), address: request.ip });
}
