import type { IncomingHttpHeaders } from 'node:http';
import type { ExecutionContext } from '@nestjs/common';
import type { Caller } from '../caller.mapper';
import type { CallerRequest } from '../context/request.context';
import { accessOf, unbound } from '../policies/route.access';

interface Socket {
  /** Only socket.io's have one. */
  handshake?: { auth?: { token?: unknown }; headers: IncomingHttpHeaders; address?: string };
}

interface GraphQlContext {
  req?: CallerRequest;
  reply?: { request?: CallerRequest };
}

/** Kept apart from the socket, on which an application, or a message, could put anything. */
const ofSockets = new WeakMap<Socket, CallerRequest>();

/**
 * What a handler was called with, in the shape of an HTTP request. Nothing on a transport that carries no token:
 * there the first argument is the sender's own data.
 */
export function requestOf(context: ExecutionContext): CallerRequest | undefined {
  switch (context.getType<string>()) {
    case 'http':
      return context.getArgByIndex<CallerRequest>(0);
    case 'graphql':
      return ofResolver(context.getArgs());
    case 'ws':
      return ofSocket(context.getArgByIndex<Socket>(0));
    default:
      return undefined;
  }
}

export function callerOf(context: ExecutionContext): Caller | undefined {
  if (context.getType() === 'http') return requestOf(context)?.user;
  // A socket or a query serves several handlers. An open one must not see whom another has let in, maybe long ago.
  const { declared, anonymous } = accessOf(
    context.getClass(),
    unbound(context.getClass(), context.getHandler()),
  );
  return declared && !anonymous ? requestOf(context)?.user : undefined;
}

/** A federation's reference resolver has no arguments, and so has its context one place earlier. */
function ofResolver(args: unknown[]): CallerRequest | undefined {
  const context = args[args.length === 3 ? 1 : 2] as GraphQlContext | undefined;
  // What arrives over a WebSocket has a `req` too, with no headers.
  return [context?.req, context?.reply?.request].find(
    (each) => (each as Partial<CallerRequest> | undefined)?.headers,
  );
}

function ofSocket(socket: Socket): CallerRequest | undefined {
  const { handshake } = socket;
  if (!handshake) return undefined;
  const token = handshake.auth?.token;
  const authorization =
    typeof token === 'string' && token
      ? `Bearer ${token.replace(/^bearer /i, '')}`
      : handshake.headers.authorization;
  const request = ofSockets.get(socket) ?? { headers: {}, ip: handshake.address };
  request.headers = { authorization };
  ofSockets.set(socket, request);
  return request;
}
