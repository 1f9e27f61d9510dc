import { All, Controller, Inject, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  BodyTooLarge,
  exchangeOf,
  Host,
  type LocalServices,
  MAX_BODY_BYTES,
  NotFound,
  SERVICE_NAMES,
  type ServiceName,
  takeOver,
} from '@app/platform';
import { AllowAnonymous } from '@app/security';
import { refusalOf } from '../auth/keycloak-refusal.rules';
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

/** Anonymous here, because each service checks the token itself and never takes the gateway's word. */
@Controller()
@ApiExcludeController()
@AllowAnonymous()
export class ForwardingController {
  private readonly upstreams: Record<Route['target'], Upstream>;

  constructor(
    private readonly host: Host,
    private readonly agent: UpstreamAgent,
    @Inject(LOCAL_SERVICES) private readonly local: LocalServices,
  ) {
    const services = SERVICE_NAMES.map((name) => [name, upstreamAt(host.urlOf(name))]);
    this.upstreams = {
      ...(Object.fromEntries(services) as Record<ServiceName, Upstream>),
      keycloak: upstreamAt(host.settings.current.Keycloak.BaseUrl),
    };
  }

  @All(FORWARDED_ROUTE)
  forward(@Req() request: FastifyRequest, @Res() reply: FastifyReply): void {
    const path = pathOf(request.url);
    const route = routeOf(request.method, path, this.host.settings.current.Keycloak.Realm);
    if (!route) throw new NotFound({ detail: 'There is no such route.' });
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) throw new BodyTooLarge();

    const url = route.path + request.url.slice(path.length);
    const response = takeOver(reply);
    if (route.target === 'keycloak' || !this.host.hosts(route.target)) {
      this.proxy(reply, route, url);
      return;
    }
    request.raw.url = url;
    this.local.handle(request.raw, response);
  }

  /** `url` is sent exactly as it was checked: nothing parses or normalises it on the way. */
  private proxy(reply: FastifyReply, { target, path }: Route, url: string): void {
    const { method, headers, raw } = reply.request;
    const exchange = exchangeOf(reply.request);
    const { origin, basePath } = this.upstreams[target];
    const noteRefusal = (status: number): void => {
      exchange.refusal = refusalOf(method, path, status);
    };
    this.agent.dispatcher.dispatch(
      {
        origin,
        method,
        path: basePath + url,
        headers: toUpstream(headers, forwardingHeaders(exchange)),
        body: bodyOf(raw),
      },
      new ResponseRelay(reply, target, target === 'keycloak' ? noteRefusal : undefined),
    );
  }
}
