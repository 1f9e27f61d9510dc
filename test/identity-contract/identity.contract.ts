import { describeCodeFlow } from './code-flow.contract';
import { DEFAULT_ROLES, ISSUER, newEmail, PASSWORD, useIdentityServer } from './identity.harness';
import { describeLogins } from './logins.contract';
import { describeSessions } from './sessions.contract';
import { describeTokens } from './tokens.contract';

/** What the product relies on from its identity server. Keycloak and the stand-in both have to pass it. */
export function describeIdentityContract(start) {
  const identity = useIdentityServer(start);

  it('names the public address as the issuer, wherever it is reached', async () => {
    expect((await identity.get('/.well-known/openid-configuration')).body).toMatchObject({
      issuer: ISSUER,
      token_endpoint: `${ISSUER}/protocol/openid-connect/token`,
      jwks_uri: `${ISSUER}/protocol/openid-connect/certs`,
    });
  });

  describeTokens(identity);
  describeSessions(identity);
  describeLogins(identity);
  describeCodeFlow(identity);

  describe('KeycloakAdmin', () => {
    it('keeps one login for an email, with the latest password and all roles given', async () => {
      const { id, email } = await identity.person(['wf-support']);
      const again = {
        email,
        password: 'another password',
        firstName: 'Ada',
        lastName: 'Byron',
        roles: ['wf-support'],
      };
      expect(await identity.admin().ensureUser(again)).toBe(id);
      await identity.admin().grantRoles(email, ['wf-officer', 'wf-admin']);

      expect((await identity.login(email, PASSWORD)).status).toBe(400);
      const claims = await identity.claimsOf((await identity.login(email, again.password)).body.access_token);
      expect(claims.realm_access.roles.sort()).toEqual([
        ...DEFAULT_ROLES,
        'wf-admin',
        'wf-officer',
        'wf-support',
      ]);
    });

    it('verifies an email once, and leaves the rest of the login as it was', async () => {
      const { id, email } = await identity.person();
      const admin = identity.admin();

      expect([await admin.verifyEmail(email), await admin.verifyEmail(email)]).toEqual([true, false]);
      expect(await admin.get(`/users/${id}`)).toMatchObject({ email, emailVerified: true, firstName: 'Ada' });
    });

    it('names what the realm lacks', async () => {
      const { email } = await identity.person();
      await expect(identity.admin().grantRoles(email, ['wf-king'])).rejects.toThrow(/wf-king.*404/);
      await expect(identity.admin().signOut(newEmail())).rejects.toThrow('has no login');
      await expect(identity.admin().clientSecret('wallet-client')).rejects.toThrow(
        'wallet-client has no secret',
      );
      await expect(identity.admin().clientSecret('unknown')).rejects.toThrow('no client unknown');
    });
  });

  it('keeps logins, sessions, client secrets and its signing key over a restart', async () => {
    const { id, email } = await identity.person();
    const tokens = (await identity.login(email)).body;
    const secret = await identity.admin().clientSecret('fraud-client');

    await identity.restart();

    expect(await identity.admin().clientSecret('fraud-client')).toBe(secret);
    expect(await identity.claimsOf(tokens.access_token)).toMatchObject({ sub: id });
    expect((await identity.refresh(tokens.refresh_token)).status).toBe(200);
    expect((await identity.login(email)).status).toBe(200);
  });

  return identity;
}
