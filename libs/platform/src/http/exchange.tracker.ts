import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpContext } from '@app/security';
import { type AddressRange, canonicalAddress, clientAddress, isInRanges } from '../input/client.address';
import { log } from '../monitoring/logger';
import { accessRefusals, requestSeconds } from '../monitoring/process.metrics';
import { NO_TRACE, type Span, startSpan, traceIdOf } from '../tracing/span.starter';
import { closeWithConnection } from './response.end';

export const REQUEST_ID_HEADER = 'x-request-id';
export const SHARED_REQUEST_IDS_HEADER = 'x-shared-request-ids';

const REQUEST_ID = /^[\w.-]{1,64}$/;
const TRACEPARENT = /^00-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;
const EXCHANGE = Symbol('exchange');
/** What nginx logs for a client that left before the answer. */
const CLIENT_LEFT = 499;

const isMonitoring = (path: string): boolean => path.startsWith('/health/') || path === '/metrics';

/** Marks a route that another module calls all the time. Its successes are logged only at the level `debug`. */
export function Polled(): MethodDecorator {
  return RouteConfig({ isPolled: true });
}

/** One request and its answer. It ends as one log line and one measurement. */
export class Exchange extends HttpContext {
  /** A route's pattern, never the URL: what users type does not reach logs or metric labels. */
  route = 'unmatched';
  isPolled = false;
  sharedRequestIds?: string[];
  code?: string;
  /**
   * The caller as the gateway's rate limits have recognised them, for the log of a request that is refused
   * before any guard.
   */
  callerId?: string;
  /** Why access was refused. */
  refusal?: string;
  /** Why the server could not answer. */
  failure?: string;
  /** Gives back its place among the requests in flight. */
  onEnd?: () => void;
}

type TrackedMessage = IncomingMessage & { [EXCHANGE]?: Exchange };

export function exchangeOf(request: FastifyRequest): Exchange {
  return ((request.raw as TrackedMessage)[EXCHANGE] ??= new Exchange(randomUUID()));
}

/** Follows the requests of one listener from their arrival to their end. */
export class ExchangeTracker {
  constructor(
    private readonly trustedProxies: readonly AddressRange[],
    private readonly isPrivate = false,
  ) {}

  /** A request that the gateway handed over in this process is already tracked, and only learns its route. */
  track(request: FastifyRequest, reply: FastifyReply): Exchange {
    const message: TrackedMessage = request.raw;
    const exchange = (message[EXCHANGE] ??= this.begin(message, reply.raw));
    const { url, config } = request.routeOptions as { url?: string; config?: { isPolled?: true } };
    exchange.route = url ?? 'unmatched';
    exchange.isPolled = config?.isPolled ?? false;
    return exchange;
  }

  private begin(message: IncomingMessage, response: ServerResponse): Exchange {
    const { [REQUEST_ID_HEADER]: given, [SHARED_REQUEST_IDS_HEADER]: shared } = message.headers;
    const requestId = typeof given === 'string' && REQUEST_ID.test(given) ? given : randomUUID();
    const exchange = new Exchange(requestId, clientAddress(message, this.trustedProxies));
    if (typeof shared === 'string' && message.url?.startsWith('/api/v1/internal/')) {
      exchange.sharedRequestIds = shared.split(',').filter((id) => REQUEST_ID.test(id));
    }
    const span = startSpan && this.spanFor(message);
    exchange.trace = span?.trace;
    const startedAtMs = performance.now();
    response.setHeader(REQUEST_ID_HEADER, exchange.requestId);
    closeWithConnection(response);
    response.once('close', () => {
      exchange.onEnd?.();
      const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      report(exchange, message.method ?? '', status, performance.now() - startedAtMs);
      const { route, code } = exchange;
      span?.end({
        name: `${message.method ?? ''} ${route}`,
        isFailed: status >= 500,
        attributes: {
          'http.request.method': message.method,
          'http.route': route,
          'http.response.status_code': status,
          'wallet.code': code,
        },
      });
    });
    return exchange;
  }

  /** A stranger's `traceparent` could have every request kept, or join another's trace. Modules call each other with no proxy. */
  private spanFor({ headers: { traceparent }, socket, url = '' }: IncomingMessage): Span | undefined {
    const isInternal = this.isPrivate && url.startsWith('/api/v1/internal/');
    if (isMonitoring(url) || (isInternal && traceparent === NO_TRACE)) return undefined;
    const counts =
      typeof traceparent === 'string' &&
      TRACEPARENT.test(traceparent) &&
      (isInternal || isInRanges(canonicalAddress(socket.remoteAddress ?? '') ?? null, this.trustedProxies));
    return startSpan?.('request', { kind: 'SERVER', parent: counts ? traceparent : undefined });
  }
}

export function report(exchange: Exchange, method: string, status: number, durationMs: number): void {
  const { requestId, sharedRequestIds, address, caller, route, code, refusal: reason, failure } = exchange;
  requestSeconds.observe({ method, route, status }, durationMs / 1000);
  if (reason) accessRefusals.inc({ status, reason });

  const isPoll = status < 300 && exchange.isPolled;
  const isProbe = !reason && (isMonitoring(route) || isPoll);
  const level = status === 500 ? 'error' : isProbe ? 'debug' : (reason ?? failure) ? 'warn' : 'info';
  log()[level](
    {
      requestId,
      sharedRequestIds,
      traceId: traceIdOf(exchange.trace),
      method,
      route,
      status,
      durationMs: Math.round(durationMs),
      address,
      caller: caller ? (caller.serviceClient ?? caller.id) : (exchange.callerId ?? 'anonymous'),
      code,
      reason,
      failure,
    },
    `${method} ${route} ${status}`,
  );
}
