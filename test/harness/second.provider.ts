import type { Browser } from 'playwright-core';
import { RealmAdmin } from '@app/provisioning';
import type { newPerson, Product } from '.';
import { LoginPage } from './login.page';

/** For the tests beside this call: another realm, which the wallet's knows as the identity provider `social`. */
export function secondProvider(product: Product) {
  const { identity, gatewayUrl } = product.addresses;
  const social = new RealmAdmin({ baseUrl: identity.baseUrl, ...identity.admin }, 'social');

  beforeAll(async () => {
    const client = { clientId: 'wallet', secret: 'a secret between two realms' };
    const redirectUris = [`${gatewayUrl}/realms/wallet-realm/broker/social/endpoint`];
    await social.create({ realm: 'social', enabled: true, clients: [{ ...client, redirectUris }] });
    const oidc = `${identity.baseUrl}/realms/social/protocol/openid-connect`;
    await product.keycloak.call('POST', '/identity-provider/instances', {
      alias: 'social',
      providerId: 'oidc',
      trustEmail: true,
      config: {
        authorizationUrl: `${oidc}/auth`,
        tokenUrl: `${oidc}/token`,
        clientId: client.clientId,
        clientSecret: client.secret,
        clientAuthMethod: 'client_secret_post',
        defaultScope: 'openid email profile',
      },
    });
  });

  afterAll(async () => {
    await product.keycloak.call('DELETE', '/identity-provider/instances/social');
    await social.call('DELETE', '');
  });

  return {
    /** Gives the person a login there, if they have none, and uses it on the wallet's login page. */
    async signIn(browser: Browser, { password, ...profile }: ReturnType<typeof newPerson>) {
      const user = {
        ...profile,
        username: profile.email,
        enabled: true,
        emailVerified: true,
        credentials: [{ type: 'password', value: password }],
      };
      if ((await social.get<unknown[]>(`/users?email=${profile.email}`)).length === 0)
        await social.call('POST', '/users', user);
      const login = await (await LoginPage.open(browser, product)).start();
      await login.page.locator('#social-social').click();
      await login.page.waitForURL(/realms\/social/);
      await login.enter({ email: profile.email, password });
      return login;
    },
  };
}
