import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { exchangeOf } from '@app/platform';
import { FORWARDED_ROUTE } from './forwarding.controller';
import { pathOf, routeOf } from './route.table';

/** What the forwarding controller needs of Fastify. */
export function prepareForwarding(app: NestFastifyApplication, realm: string): void {
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRoute', (route) => {
    if (route.url !== FORWARDED_ROUTE) return;
    // Nest can only ask for all methods, and OPTIONS is the CORS plug-in's.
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
}
