import type { FastifyInstance } from 'fastify';
import { clientFormOf, formOf } from './form.reader';
import { GrantService } from './grant.service';
import type { StandInState } from './stand-in.state';

const PROTOCOL = '/protocol/openid-connect';

export function addOpenIdRoutes(app: FastifyInstance, state: StandInState): void {
  const grants = new GrantService(state);
  const base = `/realms/${state.realm.realm}`;
  const { issuer, publicJwk } = state.signer;

  app.addContentTypeParser(
    'application/x-www-form-urlencoded',
    { parseAs: 'string' },
    (_request, body, done) => done(null, new URLSearchParams(body.toString())),
  );

  // It names no check_session_iframe, by which the gateway tells that there are no pages for an account.
  app.get(`${base}/.well-known/openid-configuration`, () => ({
    issuer,
    authorization_endpoint: `${issuer}${PROTOCOL}/auth`,
    token_endpoint: `${issuer}${PROTOCOL}/token`,
    end_session_endpoint: `${issuer}${PROTOCOL}/logout`,
    jwks_uri: `${issuer}${PROTOCOL}/certs`,
    grant_types_supported: ['authorization_code', 'password', 'refresh_token', 'client_credentials'],
    response_types_supported: ['code'],
    subject_types_supported: ['public'],
    code_challenge_methods_supported: ['S256'],
    id_token_signing_alg_values_supported: ['RS256'],
    token_endpoint_auth_methods_supported: ['client_secret_basic', 'client_secret_post'],
    authorization_response_iss_parameter_supported: true,
  }));

  app.get(`${base}${PROTOCOL}/certs`, () => ({ keys: [publicJwk] }));

  app.post(`${base}${PROTOCOL}/token`, (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', pragma: 'no-cache' });
    return grants.grant(clientFormOf(request));
  });

  app.post(`${base}${PROTOCOL}/logout`, async (request, reply) => {
    await grants.logout(clientFormOf(request));
    return reply.code(204).send();
  });

  app.post(`/realms/master${PROTOCOL}/token`, (request) => grants.grantMaster(formOf(request)));
}
