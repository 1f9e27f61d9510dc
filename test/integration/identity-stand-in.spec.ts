import request from 'supertest';
import { useEmbeddedComponents } from '@app/dev-stack';
import { eventually } from '../harness';
import { describeIdentityContract } from '../identity-contract/identity.contract';
import { newEmail, PASSWORD, PUBLIC_URL } from '../identity-contract/identity.harness';

describe('the identity stand-in', () => {
  let mailPage: string;
  const identity = describeIdentityContract(async ({ dataDir, ...addresses }) => {
    const components = await useEmbeddedComponents({
      dataDir,
      database: false,
      identity: addresses,
      mail: true,
    });
    mailPage = components.mail.pageUrl;
    return { ...components.identity, stop: components.release };
  });

  it('names no check_session_iframe, since it has no pages for an account', async () => {
    expect((await identity.get('/.well-known/openid-configuration')).body).not.toHaveProperty(
      'check_session_iframe',
    );
  });

  describe('mails a link', () => {
    const [VERIFY, RESET, NEW_PASSWORD] = ['send-verify-email', 'execute-actions-email', 'a new password'];
    const userOf = ({ id }) => identity.admin().get(`/users/${id}`);

    async function linkFor({ id, email }, action: string, lifespan = 900) {
      const actions = action === RESET ? ['UPDATE_PASSWORD'] : undefined;
      await identity.admin().call('PUT', `/users/${id}/${action}?lifespan=${lifespan}`, actions);
      const [{ to, text }] = (await request(mailPage).get('/messages')).body;
      const link = new URL(/http\S+/.exec(text)[0]);
      expect([to, link.origin]).toEqual([[email], PUBLIC_URL]);
      const [server, path] = [request(new URL(identity.realmUrl()).origin), link.pathname + link.search];
      return {
        open: () => server.get(path),
        choose: (password: string, repeated = password) =>
          server.post(path).type('form').send({ 'password-new': password, 'password-confirm': repeated }),
      };
    }

    it('that verifies the email once, and sets no password', async () => {
      const person = await identity.person();
      const link = await linkFor(person, VERIFY);

      await link.choose(NEW_PASSWORD).expect(200, /has been verified/);

      expect(await userOf(person)).toMatchObject({ emailVerified: true });
      expect((await identity.login(person.email, PASSWORD)).status).toBe(200);
      await link.open().expect(400, /has been used/);
    });

    it('that sets one password within the policy, ends the sessions and verifies the email', async () => {
      const person = await identity.person();
      const tokens = (await identity.login(person.email)).body;
      const link = await linkFor(person, RESET);

      await link.open().expect(200, /id="password-new"/);
      await link.choose('short').expect(200, /minimum length 8/);
      await link.choose(NEW_PASSWORD, 'a slip').expect(200, /t match/);
      expect(await userOf(person)).toMatchObject({ emailVerified: false });
      await link.choose(NEW_PASSWORD).expect(200, /has been changed/);
      await link.choose('a third password').expect(400);

      expect(await identity.logoutsOf(person.id)).toMatchObject([{ sid: tokens.session_state }]);
      expect((await identity.login(person.email, NEW_PASSWORD)).status).toBe(200);
      expect(await userOf(person)).toMatchObject({ emailVerified: true });
    });

    it('that lasts as long as was asked', async () => {
      const link = await linkFor(await identity.person(), RESET, 1);
      await eventually(() => link.open().expect(400));
    });

    it.each([{ email: newEmail() }, { enabled: false }])(
      'that a change of the login ends (%#)',
      async (change) => {
        const person = await identity.person();
        const link = await linkFor(person, RESET);
        await identity.admin().call('PUT', `/users/${person.id}`, change);
        await link.choose(NEW_PASSWORD).expect(400);
      },
    );
  });
});
