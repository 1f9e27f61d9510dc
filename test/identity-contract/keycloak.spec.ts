import { startKeycloak } from '@app/dev-stack';
import { describeIdentityContract } from './identity.contract';
import { ISSUER, newEmail, PASSWORD } from './identity.harness';
import { LoginVisit } from './login.visit';

describe('Keycloak', () => {
  const identity = describeIdentityContract(startKeycloak);

  it('names a check_session_iframe, by which the gateway tells that it has pages for an account', async () => {
    expect((await identity.get('/.well-known/openid-configuration')).body).toHaveProperty(
      'check_session_iframe',
    );
  });

  describe('the login pages', () => {
    it('offer no registration and no account console', async () => {
      const browser = new LoginVisit(identity);
      expect(await browser.open({}, 'registrations')).toMatchObject({
        status: 400,
        html: expect.stringContaining('Registration not allowed'),
      });
      expect((await browser.visit(`${ISSUER}/account/`)).status).toBe(404);
    });

    it('let no one change their email', async () => {
      const { email } = await identity.person();
      const login = await new LoginVisit(identity).open({ kc_action: 'UPDATE_PROFILE' });
      const profile = await login.submit({ username: email, password: PASSWORD });
      const wanted = newEmail();
      await profile.submit({ username: wanted, email: wanted, firstName: 'Ada', lastName: 'Byron' });

      expect((await identity.login(wanted)).status).toBe(400);
      expect(await identity.claimsOf((await identity.login(email)).body.access_token)).toMatchObject({
        email,
      });
    });
  });
});
