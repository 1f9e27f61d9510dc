import type { RegisteredClient } from './client.registry';
import type { Form } from './form.reader';
import { sameSecret } from './password.hasher';
import { mayAskFor } from './realm.model';
import { invalidGrant, oauthRefusal } from './refusal.error';
import type { Session } from './session.service';
import type { StandInState } from './stand-in.state';
import { TokenIssuer } from './token.issuer';

const MASTER_TOKEN_SECONDS = 60;

export class GrantService {
  private readonly issuer: TokenIssuer;

  constructor(private readonly state: StandInState) {
    this.issuer = new TokenIssuer(state.realm, state.signer);
  }

  grant(form: Form): object {
    switch (form.grant_type) {
      case 'authorization_code':
        return this.redeem(this.clientOf(form), form);
      case 'password':
        return this.signIn(this.clientOf(form), form);
      case 'refresh_token':
        return this.refresh(this.clientOf(form), form);
      case 'client_credentials':
        return this.serviceToken(this.clientOf(form));
      case undefined:
        throw oauthRefusal(400, 'invalid_request', 'Missing form parameter: grant_type');
      default:
        throw oauthRefusal(400, 'unsupported_grant_type', 'Unsupported grant_type');
    }
  }

  grantMaster({ username, password = '' }: Form): object {
    const { admin, signer } = this.state;
    if (username !== admin.username || !sameSecret(password, admin.password)) {
      throw invalidGrant('Invalid user credentials');
    }
    const token = signer.sign('Master', MASTER_TOKEN_SECONDS, {});
    return { access_token: token, expires_in: MASTER_TOKEN_SECONDS, token_type: 'Bearer' };
  }

  async logout(form: Form): Promise<void> {
    const { session } = this.readRefreshToken(this.clientOf(form), form);
    if (session) await this.state.sessions.signOut(session);
  }

  private clientOf(form: Form): RegisteredClient {
    return this.state.clients.authenticate(form.client_id, form.client_secret);
  }

  private signIn(client: RegisteredClient, { username, password = '', scope = '' }: Form): object {
    if (!client.directAccessGrantsEnabled) {
      throw oauthRefusal(400, 'unauthorized_client', 'Client not allowed for direct access grants');
    }
    if (!mayAskFor(client, scope)) throw oauthRefusal(400, 'invalid_scope', `Invalid scopes: ${scope}`);
    if (username === undefined) throw oauthRefusal(401, 'invalid_request', 'Missing parameter: username');

    const { users, sessions } = this.state;
    const user = users.authenticate(username, password);
    const session = sessions.open({
      userId: user.id,
      clientId: client.clientId,
      openid: scope.split(' ').includes('openid'),
    });
    return this.issuer.forPerson(client, user, users.rolesOf(user), session);
  }

  private redeem(client: RegisteredClient, form: Form): object {
    const { codes, users, sessions } = this.state;
    if (form.code === undefined) throw oauthRefusal(400, 'invalid_request', 'Missing parameter: code');
    const shown = { clientId: client.clientId, redirectUri: form.redirect_uri, verifier: form.code_verifier };
    const { sessionId, nonce } = codes.redeem(form.code, shown);
    const session = sessions.find(sessionId);
    if (!session) throw invalidGrant('Code not valid');
    const user = users.get(session.userId);
    if (!user.enabled) throw invalidGrant('User disabled');
    return this.issuer.forPerson(client, user, users.rolesOf(user), session, nonce);
  }

  private refresh(client: RegisteredClient, form: Form): object {
    const { users, sessions } = this.state;
    const { session, tokenId } = this.readRefreshToken(client, form);
    if (!session) throw invalidGrant('Session not active');
    const user = users.get(session.userId);
    if (!user.enabled) throw invalidGrant('User disabled');
    return this.issuer.forPerson(client, user, users.rolesOf(user), sessions.refresh(session, tokenId));
  }

  private serviceToken(client: RegisteredClient): object {
    if (client.publicClient || !client.serviceAccountsEnabled) {
      const reason = client.publicClient ? 'Public client not allowed' : 'Client not enabled';
      throw oauthRefusal(401, 'unauthorized_client', `${reason} to retrieve service account`);
    }
    return this.issuer.forService(client);
  }

  private readRefreshToken(client: RegisteredClient, form: Form): { session?: Session; tokenId: string } {
    if (form.refresh_token === undefined) throw oauthRefusal(400, 'invalid_request', 'No refresh token');
    const claims = this.state.signer.read('Refresh', form.refresh_token);
    if (!claims) throw invalidGrant('Invalid refresh token');
    if (claims.azp !== client.clientId) {
      throw invalidGrant("Invalid refresh token. Token client and authorized client don't match");
    }
    return { session: this.state.sessions.find(String(claims.sid)), tokenId: String(claims.jti) };
  }
}
