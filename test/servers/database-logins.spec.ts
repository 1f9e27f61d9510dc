import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import pg from 'pg';
import { DatabaseRoles } from '@app/provisioning';
import { ModuleSecrets } from '../../libs/provisioning/src/module.secrets';
import { Plan } from '../../libs/provisioning/src/plan';
import { query, SystemPostgres } from '../harness/debian.servers';

let postgres: SystemPostgres;
let stored: Record<string, string>;
beforeAll(async () => void (postgres = await SystemPostgres.start()));
beforeEach(() => void (stored = {}));
afterEach(async () => {
  jest.restoreAllMocks();
  await postgres.sql(`drop owned by wallet_service; drop role wallet_service`);
});
afterAll(() => postgres?.stop());

/** Answers with the login that the module would read from Vault. */
async function provision(adminUrl: string) {
  const vault = {
    secrets: async () => stored,
    setSecrets: async (_, values) => Object.assign(stored, values),
  };
  await new ModuleSecrets(vault as never, new Plan()).ensureDatabaseLogin(
    'wallet',
    new DatabaseRoles(adminUrl),
    false,
  );
  return stored.Database__ConnectionString;
}

const expectToWork = (url: string) => query(url, 'create table wallet.tried ()');

describe("a module's new login", () => {
  it("works when the administrator's URL has no path", async () => {
    await expectToWork(await provision(postgres.url().replace(/\/postgres$/, '')));
  });

  it('works behind a proxy that finds its project in the user name', async () => {
    const proxy = createServer((client) =>
      client
        .on('error', () => undefined)
        .once('data', (startup) => {
          if (!startup.includes('.project\0')) return client.destroy();
          const plain = Buffer.from(startup.toString('latin1').replace('.project\0', '\0'), 'latin1');
          plain.writeInt32BE(plain.length);
          const server = connect(postgres.port, '127.0.0.1').on('error', () => undefined);
          server.write(plain);
          client.pipe(server).pipe(client);
        }),
    ).unref();
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const adminUrl = postgres.url('postgres', 'postgres.project', (proxy.address() as AddressInfo).port);

    const url = await provision(adminUrl);

    expect(await provision(adminUrl)).toBe(url);
    await expectToWork(url);
    proxy.close();
  });

  it('works on a server that takes only plain passwords', async () => {
    const real = pg.Client.prototype.query;
    jest.spyOn(pg.Client.prototype, 'query').mockImplementation(function (sql, values) {
      if (!sql.includes('SCRAM-SHA-256$')) return real.call(this, sql, values);
      return Promise.reject(new Error('Neon only supports being given plaintext passwords'));
    });

    await expectToWork(await provision(postgres.url()));
  });

  it('stops each run for as long as the server does not admit it', async () => {
    await postgres.sql('alter database postgres connection limit 0');
    for (let run = 0; run < 2; run += 1)
      await expect(provision(postgres.url())).rejects.toThrow(
        /login of the role wallet_service does not work/,
      );

    await postgres.sql('alter database postgres connection limit -1');
    await expectToWork(await provision(postgres.url()));
  });
});
