import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { type DynamicModule, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SecurityModule } from '@app/security';
import { invalidField, MalformedRequest } from '../errors/common.errors';
import { Admission, type SharesOf } from '../http/admission';
import { MAX_BODY_BYTES, parseBody, readBody } from '../http/body.parser';
import { exchangeOf, ExchangeTracker } from '../http/exchange.tracker';
import { lacksHost, refuseMalformedHttp } from '../http/malformed.requests';
import { ProblemFilter, sendProblem } from '../http/problem.filter';
import { takesRawBody } from '../http/raw.body';
import { beginUpload, isReceivingUpload, uploadLimitAt } from '../http/upload';
import type { AddressRange } from '../input/client.address';
import { InputPipe } from '../input/input.pipe';
import { log, nestLogger } from '../monitoring/logger';
import { BACK_CHANNEL_PATH } from '../service.table';
import type { Host } from './host';

/** An internal call carries a whole batch. */
const MAX_INTERNAL_BODY_BYTES = 1024 * 1024;
const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'QUERY'];
const MAX_PATH_PARAMETER_LENGTH = 16 * 1024;
const RECEIVE_REQUEST_WITHIN_MS = 30_000;
/** Ends the download of a client that has stopped reading. */
const SILENT_CONNECTION_MS = 120_000;
/** An overloaded process must not be restarted, drop out of sight, or miss a logout, which is sent only once. */
const NEVER_SHED = ['/health/live', '/metrics', BACK_CHANNEL_PATH];

export interface HttpOptions {
  imports: DynamicModule[];
  trustedProxies: readonly AddressRange[];
  isPrivate?: true;
  /** The route whose request bodies are left as streams. */
  streamedRoute?: string;
  sharesOf?: SharesOf;
}

@Module({})
class RootModule {}

/** A Nest application on Fastify with what every listener shares: security, input checks, problems, limits. */
export async function createHttpApplication(
  host: Host,
  { imports, trustedProxies, isPrivate, streamedRoute, sharesOf }: HttpOptions,
): Promise<NestFastifyApplication> {
  const { Tls, Http } = host.settings.current;
  const tracker = new ExchangeTracker(trustedProxies, isPrivate);
  const admission = new Admission(Http.MaxInFlight, sharesOf);
  const options = {
    requestTimeout: RECEIVE_REQUEST_WITHIN_MS,
    connectionTimeout: SILENT_CONNECTION_MS,
    return503OnClosing: false,
    // Nothing here is Express middleware.
    skipMiddie: true,
    routerOptions: { maxParamLength: MAX_PATH_PARAMETER_LENGTH },
    clientErrorHandler: (error: NodeJS.ErrnoException, socket: Socket): void => {
      if (error.code !== 'ERR_HTTP_REQUEST_TIMEOUT' || !isReceivingUpload(socket))
        refuseMalformedHttp(error, socket);
    },
    frameworkErrors: (_: Error, request: FastifyRequest, reply: FastifyReply): void => {
      tracker.track(request, reply);
      sendProblem(reply, invalidField('path', 'malformed', 'is not a valid URL path'));
    },
  };
  const http = { requireHostHeader: false };
  const https = Tls.CertFile &&
    Tls.KeyFile && { ...http, cert: readFileSync(Tls.CertFile), key: readFileSync(Tls.KeyFile) };
  const adapter = new FastifyAdapter({ ...options, ...(https ? { https } : { http }) } as typeof options);
  const fastify = adapter.getInstance();
  // An unknown expectation may be ignored. Node would refuse it with an empty body.
  fastify.server.on('checkExpectation', (request, response) => fastify.routing(request, response));

  fastify.decorateRequest('requestContext');
  fastify.addHook('onRequest', (request, reply, done) => {
    request.setDecorator('requestContext', tracker.track(request, reply));
    done();
  });
  // After every `onRequest` hook, so that these refusals have their CORS and security headers.
  fastify.addHook('preParsing', (request, reply, _, done) => {
    const refusal = refusalOf(request, admission);
    if (refusal) sendProblem(reply, refusal);
    else done();
  });
  fastify.addHook('onRoute', ({ method, url }) => log().debug({ registered: { method, url } }, 'Route'));

  // Fastify's own parsing is off: it would only call ours, at a cost that a streamed body should not pay.
  for (const method of METHODS_WITH_BODY)
    fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  fastify.addHook('preValidation', (request, reply, done) => {
    const route = request.routeOptions.url;
    if (route === undefined || route === streamedRoute || !METHODS_WITH_BODY.includes(request.method)) {
      done();
      return;
    }
    const upload = uploadLimitAt(request.method, route);
    if (upload) {
      const refusal = beginUpload(reply.raw, upload);
      if (refusal) sendProblem(reply, refusal);
      else done();
      return;
    }
    const read = takesRawBody(request) ? readBody : parseBody;
    read(request.raw, route.includes('/internal/') ? MAX_INTERNAL_BODY_BYTES : MAX_BODY_BYTES).then(
      (body) => {
        request.body = body;
        done();
      },
      (error: unknown) => {
        // What is left of the body would be read as the next request.
        reply.header('connection', 'close');
        sendProblem(reply, error);
      },
    );
  });

  // Global guards run in the order of their modules, so a rate limit among `imports` comes before tokens.
  const root = { module: RootModule, imports: [...imports, SecurityModule.sharing(host.security)] };
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: nestLogger,
    bodyParser: false,
    abortOnError: false,
  });
  return app.useGlobalPipes(new InputPipe()).useGlobalFilters(new ProblemFilter());
}

function refusalOf(request: FastifyRequest, admission: Admission): Error | undefined {
  const exchange = exchangeOf(request);
  if (lacksHost(request.raw)) return new MalformedRequest({ detail: 'The Host header is missing.' });
  // A client that resets its connection right after sending leaves no address for limits and rules to judge.
  if (exchange.address === undefined) return new MalformedRequest({ detail: 'The connection was reset.' });
  return NEVER_SHED.includes(exchange.route) ? undefined : admission.admit(request);
}
