import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RegisteredClient } from './client.registry';
import { type Form, formOf } from './form.reader';
import { errorPage, type LoginForm, loginPage, pageHeaders } from './login.page';
import { mayAskFor } from './realm.model';
import { Refusal } from './refusal.error';
import type { StandInState } from './stand-in.state';
import type { User } from './user.directory';

const CODE_CHALLENGE = /^[\w.~-]{43,128}$/;

/** A request to sign someone in that has passed its checks, and the two ways to answer it. */
interface Login {
  client: RegisteredClient;
  redirectUri: string;
  query: Form;
  ask: (shown: Omit<LoginForm, 'action'>) => FastifyReply;
  sendBack: (answer: Form) => FastifyReply;
}

/** What the client is told at its own address, in place of a code. */
function faultOf(client: RegisteredClient, query: Form): Form | undefined {
  const fault = (error: string, description: string): Form => ({ error, error_description: description });
  const { scope = '', code_challenge: challenge = '' } = query;
  if (query.response_type !== 'code') return fault('unsupported_response_type', 'response_type must be code');
  if (!mayAskFor(client, scope)) return fault('invalid_scope', `Invalid scopes: ${scope}`);
  if (query.code_challenge_method !== 'S256' || !CODE_CHALLENGE.test(challenge))
    return fault('invalid_request', 'A code_challenge with the code_challenge_method S256 is required');
  if (query.prompt === 'none') return fault('login_required', 'The identity stand-in always asks');
  return undefined;
}

/**
 * The browser's half of the code flow. It sets no cookie and remembers no browser: the form carries the client's
 * request in its address, and that is checked again when the form comes back.
 */
export function addLoginRoutes(app: FastifyInstance, state: StandInState): void {
  const { realm, clients, users, sessions, codes, signer } = state;
  const base = `/realms/${realm.realm}`;
  const formPath = `${base}/login-actions/authenticate`;

  const checked =
    (proceed: (login: Login, form: Form) => FastifyReply) =>
    (request: FastifyRequest, reply: FastifyReply): FastifyReply => {
      const { searchParams } = new URL(request.url, signer.issuer);
      const query: Form = Object.fromEntries(searchParams);
      const { redirect_uri: redirectUri = '' } = query;
      const client = clients.find(query.client_id);
      // Nobody is sent to an address that the client has not registered, not even with an error.
      if (!client?.standardFlowEnabled || !client.redirectUris?.includes(redirectUri)) {
        const fault = client ? 'Invalid parameter: redirect_uri' : 'Client not found.';
        return reply.code(400).headers(pageHeaders()).send(errorPage(realm.displayName, fault));
      }

      const target = new URL(redirectUri);
      const action = `${formPath}?${searchParams.toString()}`;
      const ask: Login['ask'] = (shown) =>
        reply.headers(pageHeaders(target.origin)).send(loginPage(realm.displayName, { action, ...shown }));
      const sendBack: Login['sendBack'] = (answer) => {
        for (const [name, value] of Object.entries({ ...answer, state: query.state, iss: signer.issuer }))
          if (value !== undefined) target.searchParams.set(name, value);
        return reply.header('cache-control', 'no-store').redirect(target.href);
      };
      const fault = faultOf(client, query);
      return fault
        ? sendBack(fault)
        : proceed({ client, redirectUri, query, ask, sendBack }, formOf(request));
    };

  function userOf(username: string, password: string): User | undefined {
    try {
      return users.authenticate(username.trim(), password);
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  app.get(
    `${base}/protocol/openid-connect/auth`,
    checked(({ query, ask }) => ask({ username: query.login_hint ?? '' })),
  );

  app.post(
    formPath,
    checked(
      ({ client: { clientId }, redirectUri, query, ask, sendBack }, { username = '', password = '' }) => {
        const user = userOf(username, password);
        if (!user) return ask({ username, fault: 'Invalid username or password.' });
        const { scope = '', code_challenge: codeChallenge = '', nonce, kc_action: action } = query;
        const openid = scope.split(' ').includes('openid');
        const { id: sessionId } = sessions.open({ userId: user.id, clientId, openid, isByBrowser: true });
        return sendBack({
          code: codes.issue({ clientId, redirectUri, codeChallenge, nonce, sessionId }),
          session_state: sessionId,
          // What Keycloak says of an action that it has no page for.
          kc_action_status: action && 'error',
        });
      },
    ),
  );
}
