import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import helmet from 'helmet';

const PREFLIGHT_KEPT_SECONDS = 600;

const EXPOSED_HEADERS = [
  'Content-Disposition',
  'Idempotent-Replayed',
  'Location',
  'Retry-After',
  'WWW-Authenticate',
  'X-Request-Id',
];

export function setSecurityHeaders(app: NestFastifyApplication): void {
  // Built once: the Fastify plug-in would build it again for every request.
  const setHeaders = helmet({
    // It would send the docs page's own scripts to https:// where the gateway serves plain HTTP.
    contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } },
  });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRequest', (request, reply, done) => {
    if (request.url.startsWith('/api/')) reply.raw.setHeader('cache-control', 'no-store');
    setHeaders(request.raw, reply.raw, () => done());
  });
}

/** Development allows everything unless origins are listed. Production allows nothing unless they are. */
export function setCors(
  app: NestFastifyApplication,
  origins: string[] | undefined,
  isProduction: boolean,
): void {
  const common = { exposedHeaders: EXPOSED_HEADERS, maxAge: PREFLIGHT_KEPT_SECONDS, strictPreflight: false };
  if (origins?.includes('*') ?? !isProduction) {
    app.enableCors({ ...common, origin: '*', methods: '*' });
    return;
  }
  app.enableCors({
    ...common,
    origin: origins ?? [],
    methods: ['GET', 'POST', 'PUT', 'PATCH'],
    allowedHeaders: ['Authorization', 'Content-Type', 'Idempotency-Key', 'X-Request-Id'],
  });
}
