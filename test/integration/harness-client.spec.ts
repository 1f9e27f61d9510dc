import { Client } from '../harness';
import { MockServer } from '../harness/mock.server';

describe("the tests' client, four minutes after it signed in,", () => {
  let server: MockServer;
  const later = () => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 241_000);
  const clientWith = (newToken) => new Client({ gatewayUrl: server.url } as never, 'first', newToken);

  beforeEach(async () => (server = await new MockServer().start()));
  afterEach(() => (jest.restoreAllMocks(), server.stop()));

  it('gets one new token for all its requests, at any gateway, so that a slow file meets no 401', async () => {
    const newToken = jest.fn(async () => 'second');
    const client = clientWith(newToken);
    await client.get('/wallets').expect(200);

    later();
    await Promise.all(
      [client, client.at(client.addresses)].map((each) => each.post('/wallets', {}).expect(200)),
    );
    await client.get('/wallets').expect(200);

    expect(server.received.map(({ headers }) => headers.authorization)).toEqual(
      ['first', 'second', 'second', 'second'].map((token) => `Bearer ${token}`),
    );
    expect(newToken).toHaveBeenCalledTimes(1);
  });

  it('fails with the reason if it gets none', async () => {
    const client = clientWith(() => Promise.reject(new Error('The login is disabled')));

    later();

    await expect(client.get('/wallets')).rejects.toThrow('The login is disabled');
  });
});
