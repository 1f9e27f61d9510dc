import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Form, GrantService } from './grant.service';
import type { StandInState } from './stand-in.state';

const PROTOCOL = '/protocol/openid-connect';

// Keycloak reads any other kind of body as an empty form.
const formOf = ({ body }: FastifyRequest): Form =>
  body instanceof URLSearchParams ? Object.fromEntries(body) : {};

export function addOpenIdRoutes(app: FastifyInstance, state: StandInState): void {
  const grants = new GrantService(state);
  const base = `/realms/${state.realm.realm}`;
  const { issuer, publicJwk } = state.signer;

  app.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_request, body, done) => done(null, new URLSearchParams(body.toString())),
  );

  // There is no login page, and so no authorization_endpoint.
  app.get(`${base}/.well-known/openid-configuration`, () => ({
    issuer,
    token_endpoint: `${issuer}${PROTOCOL}/token`,
    end_session_endpoint: `${issuer}${PROTOCOL}/logout`,
    jwks_uri: `${issuer}${PROTOCOL}/certs`,
    grant_types_supported: ['password', 'refresh_token', 'client_credentials'],
  }));

  app.get(`${base}${PROTOCOL}/certs`, () => ({ keys: [publicJwk] }));

  app.post(`${base}${PROTOCOL}/token`, (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', pragma: 'no-cache' });
    return grants.grant(formOf(request));
  });

  app.post(`${base}${PROTOCOL}/logout`, async (request, reply) => {
    await grants.logout(formOf(request));
    return reply.code(204).send();
  });

  app.post(`/realms/master${PROTOCOL}/token`, (request) => grants.grantMaster(formOf(request)));
}
