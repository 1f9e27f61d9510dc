import type { FastifyRequest } from 'fastify';

export type Form = Record<string, string | undefined>;

/** Keycloak reads any other kind of body as an empty form. */
export function formOf({ body }: FastifyRequest): Form {
  return body instanceof URLSearchParams ? Object.fromEntries(body) : {};
}

/** The form, with the client's id and secret also where they came by HTTP Basic (RFC 6749, 2.3.1). */
export function clientFormOf(request: FastifyRequest): Form {
  const encoded = /^Basic (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
  const [, id, secret] = /^([^:&]*):([^&]*)$/.exec(Buffer.from(encoded, 'base64').toString()) ?? [];
  const basic = new URLSearchParams(id && secret ? `client_id=${id}&client_secret=${secret}` : '');
  return { ...Object.fromEntries(basic), ...formOf(request) };
}
