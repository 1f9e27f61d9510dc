import replyFrom from '@fastify/reply-from';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { errors } from 'undici';
import { exchangeOf, sendProblem } from '@app/platform';
import { FORWARDED_ROUTE } from './forwarding.controller';
import { pathOf, routeOf } from './route.table';
import { toUpstreamError, type UpstreamAgent } from './upstream.agent';

/** What the forwarding controller needs of Fastify. */
export async function prepareForwarding(
  app: NestFastifyApplication,
  agent: UpstreamAgent,
  realm: string,
): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRoute', (route) => {
    if (route.url !== FORWARDED_ROUTE) return;
    // Nest can only ask for all methods, and OPTIONS is the CORS plug-in's.
    route.method = [route.method].flat().filter((method) => method !== 'OPTIONS');
    // An answer that fails between its headers and its body does so after the controller has returned.
    route.errorHandler = (error: Error, request, reply) => {
      const target = routeOf(request.method, pathOf(request.url), realm)?.target;
      if (!target || !(error instanceof errors.UndiciError)) throw error;
      sendProblem(reply, toUpstreamError(target, error));
    };
  });
  // Before the limiter, so that its refusals are logged with their route too.
  fastify.addHook('onRequest', (request, _, done) => {
    const exchange = exchangeOf(request);
    if (exchange.route === FORWARDED_ROUTE) {
      exchange.route = routeOf(request.method, pathOf(request.url), realm)?.pattern ?? 'unmatched';
    }
    done();
  });
  await app.register(replyFrom, {
    undici: agent.dispatcher,
    disableRequestLogging: true,
    disableCache: true,
  });
}
