import { Readable, Transform } from 'node:stream';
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
  sendProblem,
} from '@app/platform';
import { AllowAnonymous } from '@app/security';
import { refusalOf } from '../auth/keycloak-refusal.rules';
import { forwardingHeaders, toClient, toUpstream } from './proxy.headers';
import { pathOf, type Route, routeOf } from './route.table';
import { toUpstreamError } from './upstream.agent';

export const LOCAL_SERVICES = Symbol('local services');
export const FORWARDED_ROUTE = '/*';

/** Anonymous here, because each service checks the token itself and never takes the gateway's word. */
@Controller()
@ApiExcludeController()
@AllowAnonymous()
export class ForwardingController {
  constructor(
    private readonly host: Host,
    @Inject(LOCAL_SERVICES) private readonly local: LocalServices,
  ) {}

  @All(FORWARDED_ROUTE)
  forward(@Req() request: FastifyRequest, @Res() reply: FastifyReply): void {
    const path = pathOf(request.url);
    const route = routeOf(request.method, path, this.host.settings.current.Keycloak.Realm);
    if (!route) throw new NotFound({ detail: 'There is no such route.' });
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) throw new BodyTooLarge();

    if (route.target === 'keycloak') this.proxy(reply, route, this.host.settings.current.Keycloak.BaseUrl);
    else if (this.host.hosts(route.target)) this.handOver(reply, route.path + request.url.slice(path.length));
    else this.proxy(reply, route, this.host.urlOf(route.target));
  }

  private handOver(reply: FastifyReply, url: string): void {
    const { raw: request } = reply.request;
    for (const [name, value] of Object.entries(reply.getHeaders())) {
      if (value !== undefined) reply.raw.setHeader(name, value);
    }
    reply.hijack();
    request.url = url;
    this.local.handle(request, reply.raw);
  }

  private proxy(reply: FastifyReply, route: Route, baseUrl: string): void {
    const { request } = reply;
    const exchange = exchangeOf(request);
    if (request.headers['transfer-encoding'] && request.body instanceof Readable) {
      request.body = sizeLimited(request.body);
    }
    void reply.from(baseUrl + route.path, {
      rewriteRequestHeaders: (_, headers) => toUpstream(headers, forwardingHeaders(exchange)),
      rewriteHeaders: toClient,
      // The library would repeat a GET that got 503, which only adds to an overload.
      retryDelay: () => null,
      onResponse: (_, __, response) => {
        if (route.target === 'keycloak')
          exchange.refusal = refusalOf(request.method, route.path, reply.statusCode);
        void reply.send(response.stream);
      },
      onError: (_, { error }) => sendProblem(reply, toUpstreamError(route.target, error)),
    });
  }
}

/** For a body whose length was not declared. */
function sizeLimited(body: Readable): Readable {
  let size = 0;
  const limit = new Transform({
    transform(chunk: Buffer, _, done): void {
      size += chunk.length;
      done(size > MAX_BODY_BYTES ? new BodyTooLarge() : null, chunk);
    },
  });
  // Not `pipeline`, which would also cut the client off before it has its 413.
  return body.once('error', (error) => limit.destroy(error)).pipe(limit);
}
