import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';

/** Leaves the answer to the caller, with the headers that hooks and guards have given it so far. */
export function takeOver(reply: FastifyReply): ServerResponse {
  const { raw: response } = reply;
  if (reply.sent) return response;
  const headers = reply.getHeaders();
  for (const name of Object.keys(headers)) {
    const value = headers[name];
    if (value !== undefined && value !== response.getHeader(name)) response.setHeader(name, value);
  }
  reply.hijack();
  return response;
}
