import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { finished } from 'node:stream';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { BodyTooLarge, UnsupportedMediaType } from '../errors/common.errors';
import { UPLOAD_REFUSALS, UPLOAD_TYPE } from '../openapi/operation.decorator';
import { SERVICE_NAMES, SERVICES, type UploadLimits } from '../service.table';
import { type BodyLimit, refuseCompressed, sizeLimited } from './body.parser';
import { refuseMalformedHttp } from './malformed.requests';

export interface UploadLimit extends BodyLimit {
  timeoutMs: number;
}

const ROUTES = SERVICE_NAMES.flatMap((name) => Object.entries(SERVICES[name].uploads ?? {})).map(
  ([route, limits]) => ({
    path: new RegExp(`^/api/v\\d+/${route.replace(/:\w+/g, '[^/]+')}$`),
    limit: toLimit(limits),
  }),
);

const limits = new WeakMap<IncomingMessage, UploadLimit>();
const latestOn = new WeakMap<Socket, IncomingMessage>();

function toLimit({ maxMegabytes, timeoutSeconds }: UploadLimits): UploadLimit {
  return {
    maxBytes: maxMegabytes * 1024 * 1024,
    refusal: () => new BodyTooLarge({ detail: `The file is larger than ${maxMegabytes} MB.` }),
    timeoutMs: timeoutSeconds * 1000,
  };
}

/** What a module's description allows a path, or a route's pattern, if that takes a file. */
export function uploadLimitAt(method: string, path: string): UploadLimit | undefined {
  return method === 'POST' ? ROUTES.find((route) => route.path.test(path))?.limit : undefined;
}

export function isUpload(message: IncomingMessage): boolean {
  return limits.has(message);
}

/** Node has one time limit for all requests of a listener. It must not end an upload, which has its own. */
export function isReceivingUpload(socket: Socket): boolean {
  return latestOn.get(socket)?.complete === false;
}

/** Puts a request under an upload's limits in place of the usual ones. It reads nothing, and answers with any refusal. */
export function beginUpload(response: ServerResponse, limit: UploadLimit): Error | undefined {
  const message = response.req;
  const { socket } = message;
  // The gateway has begun it, and handed it over within this process.
  if (isUpload(message)) return undefined;
  limits.set(message, limit);
  latestOn.set(socket, message);

  // The connection is silent while the file is worked on. Twice the limit lets a gateway's 504 come first.
  socket.setTimeout(2 * limit.timeoutMs);
  const deadline = setTimeout(() => {
    if (message.complete) return;
    if (response.headersSent) socket.destroy();
    else refuseMalformedHttp(new Error('The upload took too long.'), socket);
  }, limit.timeoutMs).unref();
  message.once('close', () => clearTimeout(deadline));
  outlastAnswer(response, 2 * limit.maxBytes);
  return Number(message.headers['content-length']) > limit.maxBytes ? limit.refusal() : undefined;
}

/**
 * Discards what is left of the body after the answer, up to a bound. Many clients read no answer until they have sent
 * everything, and closing on unread bytes would reset them.
 */
function outlastAnswer(response: ServerResponse, maxBytes: number): void {
  const { req: message, shouldKeepAlive } = response;
  // For a client that asks for it, Node would close right after the answer.
  response.shouldKeepAlive = true;
  response.once('finish', () => {
    let size = 0;
    message.unpipe();
    message.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > maxBytes) message.socket.destroy();
    });
    message.resume();
    if (!shouldKeepAlive) finished(message, () => message.socket.destroySoon());
  });
}

function fileOf(_: unknown, context: ExecutionContext): AsyncIterable<Buffer> {
  const { raw, routeOptions } = context.switchToHttp().getRequest<FastifyRequest>();
  const limit = limits.get(raw);
  if (!limit) throw new Error(`No module's description lists ${routeOptions.url ?? ''} among its uploads.`);
  if (/^multipart\//i.test(raw.headers['content-type'] ?? ''))
    throw new UnsupportedMediaType({ detail: UPLOAD_REFUSALS.unsupported_media_type });
  refuseCompressed(raw.headers);
  return { [Symbol.asyncIterator]: () => sizeLimited(raw, limit)[Symbol.asyncIterator]() };
}

const describeBody: ParameterDecorator = (target, key = '') => {
  const method = Object.getOwnPropertyDescriptor(target, key) as PropertyDescriptor;
  ApiConsumes(UPLOAD_TYPE)(target, key, method);
  ApiBody({ required: true, schema: { type: 'string', format: 'binary' } })(target, key, method);
};

/**
 * The body as an `AsyncIterable<Buffer>`, whatever its type, for a route among its module's `uploads`. Nothing is
 * read until the handler iterates, which it can do once, and may stop doing at any point.
 */
export const Upload: () => ParameterDecorator = createParamDecorator(fileOf, [describeBody]);
