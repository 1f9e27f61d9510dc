import request from 'supertest';
import { eventually, sharedProduct } from '../harness';
import { INTERNAL, sendAll, SPELLINGS } from '../harness/hidden.paths';
import { head, sendRaw } from '../harness/raw.client';

const product = sharedProduct();
const { gatewayUrl } = product.addresses;

describe('spellings of hidden paths, sent raw', () => {
  it('reach no private route, even with a token that the private port accepts', async () => {
    const service = await product.service('transaction-client');
    const since = new Date().toISOString();
    const reached = () =>
      product
        .logs()
        .filter(({ time }) => time >= since)
        // The events, customer and bank modules ask for news all the time, and no spelling names one of their routes.
        .filter(
          ({ route }) => /internal|metrics|openapi/.test(route) && !/\/outbox\/|\/events\/pages$/.test(route),
        )
        .filter(({ caller }) => caller !== 'bank-client')
        .map(({ requestId }) => requestId);

    const answers = await sendAll(gatewayUrl, { authorization: `Bearer ${service.token}` });

    const unrefused = answers.filter(({ status }) => status < 400 || status >= 500);
    // What follows a `?` or a `#` is not part of the path, so these ask for the docs page, the way to it, or the
    // realm's public description.
    expect(
      unrefused
        .map(({ path }) => path)
        .filter((path) => !/^(http:\/\/localhost)?(\/|\/docs\/?|\/realms\/wallet-realm)?[?#]/.test(path)),
    ).toEqual([]);
    await service.get(INTERNAL.replace('/api/v1', '')).set('x-request-id', 'by-the-private-port').expect(404);
    await eventually(() => expect(reached()).toEqual(['by-the-private-port']));
  });

  it("reach neither the master realm nor the admin API, which Keycloak's own port serves", async () => {
    const { baseUrl, admin } = product.addresses.identity;
    const logIn = (url: string) =>
      request(url)
        .post('/realms/master/protocol/openid-connect/token')
        .type('form')
        .send({ grant_type: 'password', client_id: 'admin-cli', ...admin });
    const authorization = `Bearer ${(await logIn(baseUrl).expect(200)).body.access_token}`;
    const query = '?exact=true&email=nobody@example.com';
    await request(baseUrl)
      .get(`/admin/realms/wallet-realm/users${query}`)
      .set({ authorization })
      .expect(200, []);

    await logIn(gatewayUrl).expect(404);
    for (const path of SPELLINGS.filter((each) => /users$/i.test(each))) {
      const { body } = await sendRaw(
        gatewayUrl,
        head('GET', path + query, { authorization, connection: 'close' }),
      );
      expect([path, Array.isArray(body)]).toEqual([path, false]);
    }
  });
});
