import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import request from 'supertest';
import { freePort, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { Product, TEST_SETTINGS } from '../../harness';

/** The test listens where the identity provider sends its notices, and so holds a real logout token. */
describe('a real logout token', () => {
  const notices: string[] = [];
  const listener = createServer(async (notice, response) => {
    notices.push(await text(notice));
    response.end();
  });
  let sandbox: Sandbox, product: Product, privateUrl: string;

  const deliver = (notice: string) =>
    request(privateUrl).post('/backchannel-logout').type('form').send(notice);

  beforeAll(async () => {
    sandbox = await Sandbox.create(TOPOLOGIES.monolith);
    const noticePort = Number(new URL(sandbox.addresses.privateUrls.gateway).port);
    await once(listener.listen(noticePort, '127.0.0.1'), 'listening');
    const port = await freePort();
    privateUrl = `http://127.0.0.1:${port}`;
    await sandbox.runAll({ ...TEST_SETTINGS, Private__Port: String(port) });
    product = new Product(sandbox.addresses);
  });
  afterAll(async () => {
    listener.close();
    await sandbox?.stop();
  });

  it('ends its session, and when replayed neither ends a later one nor brings its own back', async () => {
    const earlier = await product.customer();
    await product.keycloak.signOut(earlier.email);
    const [notice] = notices.splice(0);
    await earlier.get('/wallets').expect(200);
    await deliver(notice).expect(200);
    await earlier.get('/wallets').expect(401);
    const later = await product.signIn(earlier);

    await deliver(notice).expect(200);

    await later.get('/wallets').expect(200);
    await earlier.get('/wallets').expect(401);
  });

  it("is not needed for a logout to take effect in the gateway's own process", async () => {
    const customer = await product.customer();

    await customer.post('/auth/logout', { refresh_token: customer.refreshToken }).expect(204);

    await customer.get('/wallets').expect(401);
  });
});
