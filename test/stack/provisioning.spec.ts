import pg from 'pg';
import { APP_NAMES, type AppName } from '@app/dev-stack';
import { SERVICE_NAMES, vaultNameOf } from '@app/platform';
import { VaultAdmin } from '@app/provisioning';
import { afterTest, at, replica, stack } from '../harness/stack';

const { address } = stack.servers.vault.current.access;

type Login = { auth: { client_token: string } };

describe('provisioning', () => {
  const outcomeOf = (attempt: Promise<unknown>) =>
    attempt.then(
      () => 'allowed',
      ({ status, code }) => status ?? code,
    );

  it.each(APP_NAMES)(
    'lets %s read the shared path and its own, and do nothing else',
    async (app: AppName) => {
      const { Vault__RoleId: role_id, Vault__SecretId: secret_id } = stack.settingsOf([app]);
      const { auth } = await new VaultAdmin({ address, token: '' }).write<Login>('auth/approle/login', {
        role_id,
        secret_id,
      });
      const vault = new VaultAdmin({ address, token: auth.client_token });
      const own = vaultNameOf(app);

      for (const name of ['shared', ...APP_NAMES.map(vaultNameOf)]) {
        const expected = name === 'shared' || name === own ? 'allowed' : 403;
        expect([name, await outcomeOf(vault.secrets(name))]).toEqual([name, expected]);
        expect(await outcomeOf(vault.setSecrets(name, { Added: 'value' }))).toBe(403);
      }
      for (const path of [
        'secret/metadata/wallet?list=true',
        'sys/policies/acl/wallet-shared',
        'cubbyhole/any',
      ]) {
        expect(await outcomeOf(vault.read(path))).toBe(403);
      }
    },
  );

  it.each(SERVICE_NAMES)('gives %s a database role that can use its own schema alone', async (name) => {
    const client = new pg.Client((await stack.vault.secrets(vaultNameOf(name))).Database__ConnectionString);
    await client.connect();
    afterTest(() => client.end());
    const INSUFFICIENT_PRIVILEGE = '42501';

    for (const schema of SERVICE_NAMES) {
      const outcome = await outcomeOf(client.query(`select from ${schema}.audit limit 1`));
      expect([schema, outcome]).toEqual([schema, schema === name ? 'allowed' : INSUFFICIENT_PRIVILEGE]);
    }
    for (const statement of ['create schema other', 'create table public.other ()', 'create role other']) {
      expect(await outcomeOf(client.query(statement))).toBe(INSUFFICIENT_PRIVILEGE);
    }
  });

  it("changes no secret when it is repeated, and keeps an operator's own", async () => {
    await stack.vault.setSecrets('walletservice', { ExternalApi__Key: 'an operator wrote this' });
    const all = () =>
      Promise.all(['shared', ...APP_NAMES.map(vaultNameOf)].map((name) => stack.vault.secrets(name)));
    const before = await all();

    await stack.provision();

    expect(await all()).toEqual(before);
    await at(await replica('wallet'))
      .get('~/health/ready')
      .expect(200);
  });
});
