import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingHttpHeaders } from 'node:http';
import type { Caller } from '../caller.mapper';

/** What logs and the audit trail know about the request being served. */
export interface RequestContext {
  readonly requestId: string;
  /** The other requests that share a batched call with this one. */
  readonly sharedRequestIds?: string[];
  /** A W3C `traceparent`, for the work in hand. */
  readonly trace?: string;
  readonly address?: string;
  readonly caller?: Caller;
}

/** The context of a request that came over HTTP. */
export class HttpContext implements RequestContext {
  /** Set by the roles interceptor. */
  request?: CallerRequest;
  trace?: string;

  constructor(
    readonly requestId: string,
    readonly address?: string,
  ) {}

  /** The very object that the policies judged, so what is logged and what was allowed cannot differ. */
  get caller(): Caller | undefined {
    return this.request?.user;
  }
}

/** The part of a request, Express's or Fastify's, that this library reads and writes. */
export interface CallerRequest {
  headers: IncomingHttpHeaders;
  ip?: string;
  user?: Caller;
  /** An application may set this first, to supply its own request id and address. */
  requestContext?: HttpContext;
}

const storage = new AsyncLocalStorage<RequestContext | undefined>();

/** Plain data, which is safe to log or store: it does not lead back to the request and its token. */
export function currentContext(): RequestContext | undefined {
  const context = storage.getStore();
  if (!context) return undefined;
  const { requestId, sharedRequestIds, trace, address, caller } = context;
  return { requestId, sharedRequestIds, trace, address, caller };
}

export function runInContext<Result>(context: RequestContext | undefined, work: () => Result): Result {
  return storage.run(context, work);
}
