import { about } from './identity.harness';

const INVALID_GRANT = { status: 400, body: { error: 'invalid_grant' } };

export function describeSessions(identity) {
  describe('a session', () => {
    let person, tokens;

    beforeEach(async () => {
      identity.receiverIsBroken = false;
      person = await identity.person();
      tokens = (await identity.login(person.email)).body;
    });

    it('is refreshed with the roles of the moment', async () => {
      await identity.admin().grantRoles(person.email, ['wf-support']);
      const claims = await identity.claimsOf(
        (await identity.refresh(tokens.refresh_token)).body.access_token,
      );
      expect(claims.sid).toBe(tokens.session_state);
      expect(claims.realm_access.roles).toContain('wf-support');
    });

    it('can no longer be refreshed once a refresh token is replayed, and then ends with no notice', async () => {
      const next = await identity.refresh(tokens.refresh_token);
      expect(next.status).toBe(200);
      expect(await identity.refresh(tokens.refresh_token)).toMatchObject(INVALID_GRANT);
      expect(await identity.refresh(next.body.refresh_token)).toMatchObject(INVALID_GRANT);

      expect((await identity.logout(next.body.refresh_token)).status).toBe(204);
      expect(await identity.logoutsOf(person.id)).toEqual([]);
    });

    it('is neither refreshed nor ended by another kind of token', async () => {
      for (const token of ['junk', tokens.access_token]) {
        expect(await identity.refresh(token)).toMatchObject(INVALID_GRANT);
        expect(await identity.logout(token)).toMatchObject(INVALID_GRANT);
      }
      expect((await identity.refresh(tokens.refresh_token)).status).toBe(200);
    });

    it('ends on logout, with one logout token sent before the answer, and leaves the others', async () => {
      const other = (await identity.login(person.email)).body;
      expect((await identity.logout(tokens.refresh_token)).status).toBe(204);

      const [notice] = await identity.logoutsOf(person.id);
      expect(notice).toMatchObject({
        typ: 'Logout',
        aud: 'wallet-client',
        sid: tokens.session_state,
        jti: expect.any(String),
        events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
      });
      expect(notice.exp - notice.iat).toEqual(about(120));

      expect((await identity.logout(tokens.refresh_token)).status).toBe(204);
      expect(await identity.logoutsOf(person.id)).toHaveLength(1);
      expect(await identity.refresh(tokens.refresh_token)).toMatchObject(INVALID_GRANT);
      expect((await identity.refresh(other.refresh_token)).status).toBe(200);
    });

    it('ends even when the logout token cannot be delivered', async () => {
      identity.receiverIsBroken = true;
      const { status } = await identity.logout(tokens.refresh_token);
      identity.receiverIsBroken = false;
      expect(status).toBe(204);
      expect(await identity.refresh(tokens.refresh_token)).toMatchObject(INVALID_GRANT);
    });

    it('ends with all the others when an administrator signs the person out', async () => {
      const other = (await identity.login(person.email)).body;
      await identity.admin().signOut(person.email);

      const ended = (await identity.logoutsOf(person.id)).map(({ sid }) => sid);
      expect(ended.sort()).toEqual([tokens.session_state, other.session_state].sort());
      expect(await identity.refresh(other.refresh_token)).toMatchObject(INVALID_GRANT);
    });
  });
}
