import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { exchangeOf } from '@app/platform';
import { FORWARDED_ROUTE } from './request.forwarder';
import { pathOf, routeOf } from './route.table';

/** Names a forwarded request's route for logs and metrics, before the limiter may refuse it. */
export function labelRoutes(app: NestFastifyApplication, realm: string): void {
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRequest', (request, _, done) => {
    const exchange = exchangeOf(request);
    if (exchange.route === FORWARDED_ROUTE) {
      exchange.route = routeOf(request.method, pathOf(request.url), realm)?.pattern ?? 'unmatched';
    }
    done();
  });
}
