import type { IncomingHttpHeaders } from 'node:http';
import { REQUEST_ID_HEADER } from '@app/platform';
import type { RequestContext } from '@app/security';

const HOP_BY_HOP = new Set([
  'connection',
  'expect',
  'http2-settings',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
]);

/** The gateway's own name, and whatever a client claims about where it is, or about its trace. */
const FORWARDING = /^(?:host$|forwarded$|x-forwarded-|x-real-ip$|traceparent$|tracestate$|baggage$)/;
/** The gateway's own CORS policy is the only one. */
const CORS = /^access-control-/;

function endToEnd(headers: IncomingHttpHeaders, dropped: RegExp): IncomingHttpHeaders {
  // An upstream's repeated header arrives as a list.
  const connection = (headers.connection as string | string[] | undefined)?.toString() ?? 'keep-alive';
  const named = connection === 'keep-alive' ? [] : connection.toLowerCase().split(/\s*,\s*/);
  const kept: IncomingHttpHeaders = {};
  for (const name of Object.keys(headers)) {
    if (!HOP_BY_HOP.has(name) && !dropped.test(name) && !named.includes(name)) kept[name] = headers[name];
  }
  return kept;
}

export function forwardingHeaders({ requestId, address, trace }: RequestContext): Record<string, string> {
  return {
    [REQUEST_ID_HEADER]: requestId,
    ...(trace && { traceparent: trace }),
    ...(address && { 'x-forwarded-for': address }),
  };
}

export function toUpstream(headers: IncomingHttpHeaders, own: Record<string, string>): IncomingHttpHeaders {
  return Object.assign(endToEnd(headers, FORWARDING), own);
}

export function toClient(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return endToEnd(headers, CORS);
}
