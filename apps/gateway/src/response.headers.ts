import type { IncomingMessage } from 'node:http';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import cors, { type CorsOptions } from 'cors';
import helmet from 'helmet';
import type { GatewaySettings } from './gateway.settings';
import { isTokenEndpoint } from './limits/password-attempt.rules';
import { pathOf } from './routing/route.table';
import { isFetched, webPathOf } from './web/web.paths';

const PREFLIGHT_KEPT_SECONDS = 600;

const ALLOWED_HEADERS = ['Authorization', 'Content-Type', 'Idempotency-Key', 'X-Request-Id'];

const EXPOSED_HEADERS =
  'Content-Disposition, Idempotent-Replayed, Location, Retry-After, WWW-Authenticate, X-Request-Id';

/** Keycloak's hidden frames, by which an app learns of a sign-out. They show nothing, and check who asks. */
const LOGIN_FRAME =
  /^\/realms\/[^/]+\/protocol\/openid-connect\/(?:login-status-iframe|3p-cookies\/step[12])\.html$/;

/** The directive would send the docs page's own scripts to https:// where the gateway serves plain HTTP. */
const PAGES = { contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } };

/** Built once: helmet's Fastify plug-in would build them again for every request. */
const forPages = helmet(PAGES);

/** An app that opens the login page in a pop-up must still be its opener afterwards. Swagger UI is one. */
const forLoginPages = helmet({ ...PAGES, crossOriginOpenerPolicy: false });

const forLoginFrames = helmet({
  contentSecurityPolicy: false,
  crossOriginOpenerPolicy: false,
  crossOriginResourcePolicy: false,
  xFrameOptions: false,
});

/** Data may load nothing at all, and so has no use for the headers that refine what a page may do. */
const forData = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: { defaultSrc: "'none'", frameAncestors: "'none'" },
  },
  xFrameOptions: { action: 'deny' },
  crossOriginOpenerPolicy: false,
  crossOriginResourcePolicy: false,
  originAgentCluster: false,
  xDnsPrefetchControl: false,
  xDownloadOptions: false,
  xPermittedCrossDomainPolicies: false,
  xPoweredBy: false,
  xXssProtection: false,
});

/** Development allows everything unless origins are listed. Production allows nothing unless they are. */
function corsOptions({ Origins, Headers }: GatewaySettings['Cors'], isProduction: boolean): CorsOptions {
  const common = { exposedHeaders: EXPOSED_HEADERS, maxAge: PREFLIGHT_KEPT_SECONDS };
  if (Origins?.includes('*') ?? !isProduction) return { ...common, origin: '*', methods: '*' };
  return {
    ...common,
    origin: Origins ?? [],
    methods: 'GET, POST, PUT, PATCH, DELETE',
    allowedHeaders: [...ALLOWED_HEADERS, ...Headers].join(', '),
  };
}

/** Sets security and CORS headers on the bare response, where a forwarded answer finds them, and answers preflights. */
export function setResponseHeaders(
  app: NestFastifyApplication,
  allowed: GatewaySettings['Cors'],
  isProduction: boolean,
): void {
  const options = corsOptions(allowed, isProduction);
  const usualCors = cors(options);
  // keycloak-js asks for tokens with cookies, and a browser then wants its origin named. That endpoint reads no
  // cookie. The login pages do, so no other origin may read those with one.
  const tokenCors = cors({ ...options, origin: options.origin === '*' || options.origin, credentials: true });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRequest', ({ raw: request, url }, { raw: response }, done) => {
    const web = webPathOf(url);
    const isData = web ? isFetched(web) : url.startsWith('/api/');
    if (isData) response.setHeader('cache-control', 'no-store');
    const applyCors = isTokenEndpoint(url) ? tokenCors : usualCors;
    (isData ? forData : pageHeadersOf(url))(request, response, () => {
      // A cookie counts at these paths, so no other origin may ever call them.
      if (!web && needsCors(request, isData)) applyCors(request, response, () => done());
      else done();
    });
  });
}

function pageHeadersOf(url: string): typeof forPages {
  if (!/^\/(?:realms|docs)\b/.test(url)) return forPages;
  return LOGIN_FRAME.test(pathOf(url)) ? forLoginFrames : forLoginPages;
}

function needsCors({ method, headers }: IncomingMessage, isData: boolean): boolean {
  // The library would answer any OPTIONS. One that is no preflight is a request like others, and is limited.
  if (method === 'OPTIONS') return Boolean(headers.origin && headers['access-control-request-method']);
  // Without an origin no browser is asking, and data is never cached for one that does.
  return !isData || headers.origin !== undefined;
}
