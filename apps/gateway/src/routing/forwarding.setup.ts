import replyFrom from '@fastify/reply-from';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { exchangeOf } from '@app/platform';
import { FORWARDED_ROUTE } from './forwarding.controller';
import { pathOf, routeOf } from './route.table';
import type { UpstreamAgent } from './upstream.agent';

/** What the forwarding controller needs of Fastify. */
export async function prepareForwarding(
  app: NestFastifyApplication,
  agent: UpstreamAgent,
  realm: string,
): Promise<void> {
  const fastify = app.getHttpAdapter().getInstance();
  // Nest can only ask for all methods, and OPTIONS is the CORS plug-in's.
  fastify.addHook('onRoute', (route) => {
    if (route.url === FORWARDED_ROUTE)
      route.method = [route.method].flat().filter((method) => method !== 'OPTIONS');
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
