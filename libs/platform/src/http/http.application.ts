import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { randomUUID } from 'node:crypto';
import { type DynamicModule, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SecurityModule } from '@app/security';
import { invalidField, Unavailable } from '../errors/common.errors';
import { ProblemFilter, sendProblem } from '../errors/problem.filter';
import { problem, PROBLEM_TYPE } from '../errors/problem.mapper';
import { InputPipe } from '../input/input.pipe';
import { log, nestLogger } from '../monitoring/logger';
import type { Host } from '../process/host';
import { MAX_BODY_BYTES, parseBody } from './body.parser';
import type { AddressRange } from './client.address';
import { ExchangeTracker } from './exchange.tracker';

/** An internal call carries a whole batch. */
const MAX_INTERNAL_BODY_BYTES = 1024 * 1024;
const MAX_PATH_PARAMETER_LENGTH = 16 * 1024;
const RECEIVE_REQUEST_WITHIN_MS = 30_000;
/** Ends the download of a client that has stopped reading. */
const SILENT_CONNECTION_MS = 120_000;

export interface HttpOptions {
  imports: DynamicModule[];
  trustedProxies: readonly AddressRange[];
  /** The route whose request bodies are left as streams. */
  streamedRoute?: string;
}

@Module({})
class RootModule {}

/** A Nest application on Fastify with what every listener shares: security, input checks, problems, limits. */
export async function createHttpApplication(
  host: Host,
  { imports, trustedProxies, streamedRoute }: HttpOptions,
): Promise<NestFastifyApplication> {
  const { Tls, Http } = host.settings.current;
  const tracker = new ExchangeTracker(trustedProxies);
  const options = {
    requestTimeout: RECEIVE_REQUEST_WITHIN_MS,
    connectionTimeout: SILENT_CONNECTION_MS,
    return503OnClosing: false,
    routerOptions: { maxParamLength: MAX_PATH_PARAMETER_LENGTH },
    clientErrorHandler: refuseMalformedHttp,
    frameworkErrors: (_: Error, request: FastifyRequest, reply: FastifyReply): void => {
      tracker.track(request, reply);
      sendProblem(reply, invalidField('path', 'is not a valid URL path'));
    },
  };
  const https = Tls.CertFile &&
    Tls.KeyFile && { cert: readFileSync(Tls.CertFile), key: readFileSync(Tls.KeyFile) };
  const adapter = new FastifyAdapter((https ? { ...options, https } : options) as typeof options);
  const fastify = adapter.getInstance();

  fastify.decorateRequest('requestContext');
  fastify.addHook('onRequest', (request, reply, done) => {
    const exchange = tracker.track(request, reply);
    request.setDecorator('requestContext', exchange);
    if (tracker.inFlight <= Http.MaxInFlight || exchange.route === '/health/live') done();
    else sendProblem(reply, new Unavailable({ cause: `more than ${Http.MaxInFlight} requests in flight` }));
  });
  fastify.addHook('onRoute', ({ method, url }) => log().debug({ registered: { method, url } }, 'Route'));

  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', async (request: FastifyRequest, message: IncomingMessage) => {
    const route = request.routeOptions.url;
    if (route === undefined || route === streamedRoute) return message;
    return parseBody(message, route.includes('/internal/') ? MAX_INTERNAL_BODY_BYTES : MAX_BODY_BYTES);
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

function refuseMalformedHttp(error: NodeJS.ErrnoException, socket: Socket): void {
  if (!socket.writable || error.code === 'ECONNRESET') {
    socket.destroy();
    return;
  }
  const answer =
    error.code === 'HPE_HEADER_OVERFLOW'
      ? problem(431, 'headers_too_large', 'The URL and headers are larger than 16 KiB.', randomUUID())
      : problem(400, 'malformed_request', 'The request is not complete, well-formed HTTP.', randomUUID());
  const body = JSON.stringify(answer);
  const head = [
    `HTTP/1.1 ${answer.status} ${answer.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${body.length}`,
    'Connection: close',
  ];
  socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroySoon();
}
