import { Inject, Injectable } from '@nestjs/common';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  beginUpload,
  BodyTooLarge,
  exchangeOf,
  Host,
  type LocalServices,
  MAX_BODY_BYTES,
  NotFound,
  ownKey,
  sendProblem,
  SERVICE_NAMES,
  type ServiceName,
  type UploadLimit,
  uploadLimitAt,
} from '@app/platform';
import { refusalWatcher } from '../auth/keycloak-refusal.watcher';
import { RateLimitGuard } from '../limits/rate-limit.guard';
import { withoutOurCookies } from '../web/web.cookies';
import { PlainPathGuard } from './plain-path.guard';
import { forwardingHeaders, toUpstream } from './proxy.headers';
import { bodyOf } from './request.body';
import { ResponseRelay } from './response.relay';
import { pathOf, type Route, routeOf } from './route.table';
import { UpstreamAgent } from './upstream.agent';

export const LOCAL_SERVICES = Symbol('local services');
export const FORWARDED_ROUTE = '/*';

interface Upstream {
  origin: string;
  /** Empty, unless it is served below a path, as some Keycloaks are below `/auth`. */
  basePath: string;
}

function upstreamAt(baseUrl: string): Upstream {
  const { origin, pathname } = new URL(baseUrl);
  return { origin, basePath: pathname.replace(/\/$/, '') };
}

/**
 * Serves every path that is not the gateway's own. It asks for no token, because each service checks that itself.
 * It is no controller, so that a request which stays in this process passes through Nest's pipeline only once.
 */
@Injectable()
export class RequestForwarder {
  private readonly upstreams: Record<Route['target'], Upstream>;

  constructor(
    private readonly host: Host,
    private readonly agent: UpstreamAgent,
    private readonly limits: RateLimitGuard,
    private readonly paths: PlainPathGuard,
    @Inject(LOCAL_SERVICES) private readonly local: LocalServices,
  ) {
    const services = SERVICE_NAMES.map((name) => [name, upstreamAt(host.urlOf(name))]);
    this.upstreams = {
      ...(Object.fromEntries(services) as Record<ServiceName, Upstream>),
      keycloak: upstreamAt(host.settings.current.Keycloak.BaseUrl),
    };
  }

  /** Runs the guards that the gateway's controllers have, in the same order. */
  async admit(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const context = new ExecutionContextHost([request, reply]);
    await this.limits.canActivate(context);
    this.paths.canActivate(context);
  }

  async serve(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    try {
      await this.admit(request, reply);
      this.forward(request, reply);
    } catch (error) {
      // The rest of that body might never end.
      if (error instanceof BodyTooLarge && request.raw.readableDidRead) reply.header('connection', 'close');
      sendProblem(reply, error);
    }
  }

  private forward(request: FastifyRequest, reply: FastifyReply): void {
    const path = pathOf(request.url);
    const route = routeOf(request.method, path, this.host.settings.current.Keycloak.Realm);
    if (!route) throw new NotFound({ detail: 'There is no such route.' });
    if (route.target !== 'keycloak' && !this.host.enabled.includes(route.target))
      throw new NotFound({ detail: `This route is off until ${ownKey(route.target, 'Enabled')} is true.` });
    const upload = uploadLimitAt(request.method, route.path);
    const refusal = upload && beginUpload(reply.raw, upload);
    if (refusal) throw refusal;
    if (!upload && Number(request.headers['content-length']) > MAX_BODY_BYTES) throw new BodyTooLarge();

    const { headers } = request.raw;
    if (headers.cookie) headers.cookie = withoutOurCookies(headers.cookie);
    const url = route.path + request.url.slice(path.length);
    reply.hijack();
    if (route.target === 'keycloak' || !this.host.hosts(route.target)) {
      this.proxy(reply, route, url, upload);
      return;
    }
    request.raw.url = url;
    this.local.handle(request.raw, reply.raw);
  }

  /** `url` is sent exactly as it was checked: nothing parses or normalises it on the way. */
  private proxy(reply: FastifyReply, { target }: Route, url: string, upload?: UploadLimit): void {
    const { method, headers, raw, body } = reply.request;
    const exchange = exchangeOf(reply.request);
    const { origin, basePath } = this.upstreams[target];
    this.agent.dispatcher.dispatch(
      {
        origin,
        method,
        path: basePath + url,
        headers: toUpstream(headers, forwardingHeaders(exchange)),
        // The limiter has read a token request's.
        body: body instanceof Buffer ? body : bodyOf(raw, upload),
        headersTimeout: upload?.timeoutMs,
      },
      new ResponseRelay(
        reply,
        target,
        target === 'keycloak' ? refusalWatcher(method, url, exchange) : undefined,
      ),
    );
  }
}
