import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import pg from 'pg';
import { APP_NAMES, freePort, startPostgres, startVault } from '@app/dev-stack';
import { SERVICE_NAMES, vaultNameOf } from '@app/platform';
import { Plan, provision, RealmAdmin, VaultAdmin } from '@app/provisioning';
import { afterTest, stack } from '../harness/stack';
import { cli, scratchFolder } from './command.runner';

const { identity } = stack.addresses;
const MAIL_PASSWORD = 'a mail password';
const REDIS_URL = 'redis://:a-redis-password@127.0.0.1:1';

/** An empty Vault and PostgreSQL, and a realm's name that the stack's Keycloak does not have. */
async function emptyServers() {
  const dataDir = scratchFolder();
  const [postgres, { access, ...server }] = await Promise.all([
    startPostgres({ dataDir }),
    startVault({ dataDir, port: await freePort() }),
  ]);
  afterTest(() => Promise.all([postgres.stop(), server.stop()]));
  const keycloak = new RealmAdmin({ baseUrl: identity.baseUrl, ...identity.admin }, 'provisioned');
  afterTest(async () => (await keycloak.find('')) && keycloak.call('DELETE', ''));
  const vault = new VaultAdmin({ ...access, mount: 'kv' });
  const settings = {
    Keycloak__BaseUrl: identity.baseUrl,
    Keycloak__Realm: keycloak.realm,
    Provision__KeycloakPassword: identity.admin.password,
    Provision__PublicUrl: 'https://wallet.example.com',
    Provision__BackchannelUrl: 'https://wallet.example.com:7010/backchannel-logout',
    Vault__Address: access.address,
    Vault__Token: access.token,
    Vault__Mount: vault.mount,
    Database__ConnectionString: postgres.url,
    Redis__Url: REDIS_URL,
  };
  const target = {
    keycloak,
    vault,
    databaseUrl: postgres.url,
    redisUrl: REDIS_URL,
    publicUrl: settings.Provision__PublicUrl,
    backchannelUrl: settings.Provision__BackchannelUrl,
  };
  const exported = async () =>
    JSON.parse(await keycloak.call('POST', '/partial-export?exportClients=true&exportGroupsAndRoles=true'));
  const secrets = () =>
    Promise.all(['shared', ...APP_NAMES.map(vaultNameOf)].map((name) => vault.secrets(name)));
  return { keycloak, vault, postgres, settings, target, exported, secrets };
}

async function sql(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

describe('wallet-framework provision', () => {
  it('does what its dry run said, prints no secret, and then has nothing to change', async () => {
    const { keycloak, vault, postgres, settings, exported, secrets } = await emptyServers();
    const dir = scratchFolder();
    const args = [
      'provision',
      '--env-dir',
      dir,
      '--split',
      '--app',
      'shop-app',
      '--redirect',
      'com.example.shop:/back',
    ];
    const all = {
      ...settings,
      Keycloak__StaffSecondFactor: 'true',
      Mail__Url: `smtps://wallet:${encodeURIComponent(MAIL_PASSWORD)}@127.0.0.1:1`,
      Mail__From: 'The Wallet <wallet@example.com>',
    };
    const linesOf = ({ output }: { output: string }) => output.trim().split('\n');

    const dry = await cli([...args, '--dry-run'], all).ended;
    expect(await keycloak.find('')).toBeUndefined();
    expect(await vault.read('sys/policies/acl/wallet-shared')).toBeUndefined();
    expect(await sql(postgres.url, "select from pg_roles where rolname like '%service'")).toEqual([]);
    expect(readdirSync(dir)).toEqual([]);

    const real = await cli(args, all).ended;
    expect([dry.code, real.code]).toEqual([0, 0]);
    expect(linesOf(real).slice(0, -1)).toEqual(linesOf(dry).slice(0, -1));
    expect((await exported()).smtpServer).toMatchObject({
      ssl: 'true',
      user: 'wallet',
      from: 'wallet@example.com',
      fromDisplayName: 'The Wallet',
    });

    const logins = () => readdirSync(dir).map((file) => parse(readFileSync(join(dir, file))));
    expect(logins()).toHaveLength(APP_NAMES.length);
    for (const { Vault__RoleId: role_id, Vault__SecretId: secret_id, Vault__Address: address } of logins()) {
      const { auth } = await vault.write<{ auth: { client_token: string } }>('auth/approle/login', {
        role_id,
        secret_id,
      });
      const own = new VaultAdmin({ address, token: auth.client_token, mount: 'kv' });
      expect(await own.secrets('shared')).toEqual({
        Redis__Url: REDIS_URL,
        Keycloak__StaffSecondFactor: 'true',
      });
    }
    const hidden = [...(await secrets()), ...logins(), all]
      .flatMap(Object.entries)
      .filter(([key]) => /Secret|Key$|Token|Password|ConnectionString|(Redis|Mail)__Url/.test(key))
      .map(([, value]) => URL.parse(value)?.password ?? value);
    expect(hidden.length).toBeGreaterThan(20);
    expect(
      [...hidden, MAIL_PASSWORD].filter((secret) => (dry.output + real.output).includes(secret)),
    ).toEqual([]);

    const before = [await exported(), await secrets(), logins()];
    expect(await cli(args, all).ended).toEqual({ code: 0, output: 'Nothing to change.\n' });
    expect([await exported(), await secrets(), logins()]).toEqual(before);

    const sealing = async () => (await secrets()).filter(({ Seals__Key }) => Seals__Key);
    const old = await sealing();
    expect(await cli([...args, '--rotate-seal-keys'], all).ended).toMatchObject({ code: 0 });
    expect(new Set(old.map(({ Seals__Key }) => Seals__Key)).size).toBe(6);
    expect(await sealing()).toEqual(
      old.map((each) => ({ ...each, Seals__Key: expect.stringMatching(`^\\w{48},${each.Seals__Key}$`) })),
    );

    expect(await cli(['provision'], { ...settings, Keycloak__Realm: 'mistyped' }).ended).toEqual({
      code: 1,
      output: expect.stringContaining('Check Keycloak__Realm'),
    });
  });

  it("finishes runs that were cut short, and then leaves the operator's changes alone", async () => {
    const { keycloak, vault, target, exported, secrets } = await emptyServers();
    const wanted = { ...target, staffSecondFactor: true };
    // Every run but the last is cut off after a few writes to Keycloak, or after one to Vault.
    let [allowed, runs] = [0, 0];
    const spend = (count: number) => {
      if ((allowed -= count) < 0) throw new Error('Cut short');
    };
    const [call, setSecrets] = [keycloak.call.bind(keycloak), vault.setSecrets.bind(vault)];
    const cuts = [
      jest
        .spyOn(keycloak, 'call')
        .mockImplementation((method, ...rest) => (spend(method === 'GET' ? 0 : 1), call(method, ...rest))),
      jest
        .spyOn(vault, 'setSecrets')
        .mockImplementation((...all) => setSecrets(...all).then(() => spend(10))),
    ];
    for (let isDone = false; !isDone; runs += 1) {
      expect(runs).toBeLessThan(40);
      allowed = 4 + runs * 2;
      isDone = await provision(wanted, new Plan()).then(
        () => true,
        ({ message }) => expect(message).toBe('Cut short') as never,
      );
    }
    for (const cut of cuts) cut.mockRestore();

    expect(runs).toBeGreaterThan(5);
    const realm = await exported();
    expect(realm).toMatchObject({
      browserFlow: 'wallet browser',
      resetCredentialsFlow: 'wallet reset credentials',
    });
    expect(
      realm.authenticationFlows.find(({ alias }) => alias === realm.resetCredentialsFlow)
        .authenticationExecutions,
    ).toHaveLength(4);
    for (const name of SERVICE_NAMES) {
      const { Database__ConnectionString: url } = await vault.secrets(vaultNameOf(name));
      await sql(url, `create table ${name}.proof ()`);
    }

    await keycloak.call('POST', '/authentication/flows/reset%20credentials/copy', { newName: 'our reset' });
    await keycloak.update(
      () =>
        ({
          resetCredentialsFlow: 'our reset',
          accessTokenLifespan: 120,
          bruteForceProtected: false,
        }) as object,
    );
    await keycloak.call('PUT', await keycloak.clientPath('wallet-client'), {
      directAccessGrantsEnabled: false,
    });
    const action = '/authentication/required-actions/UPDATE_PROFILE';
    await keycloak.call('PUT', action, { ...(await keycloak.get<object>(action)), enabled: true });
    await vault.write('sys/policies/acl/wallet-gateway', {
      policy: 'path "kv/data/ours" { capabilities = ["read"] }',
    });
    await vault.setSecrets('walletservice', {
      Database__ConnectionString: 'postgres://ours:password@127.0.0.1:1/wallet',
    });
    await vault.setSecrets('fraudservice', { Keycloak__ClientSecret: 'the secret of our own client' });
    await vault.write('auth/approle/role/monolith', {
      token_policies: ['wallet-shared', 'wallet-walletservice'],
    });
    const before = [await exported(), await secrets()];
    const plan = new Plan();

    await provision(wanted, plan);

    expect([await exported(), await secrets()]).toEqual(before);
    expect(plan.changes).toEqual([]);
    expect(plan.notes.join('\n')).toMatch(
      /bruteForceProtected should be true[^]*"our reset" stays in use[^]*--update-secrets[^]*monolith lacks[^]*wallet-gateway differs/,
    );

    await provision(
      { ...wanted, mail: { url: 'smtp://127.0.0.1:1', from: 'wallet@example.com' }, updatesSecrets: true },
      new Plan(),
    );
    expect(await keycloak.get('')).toMatchObject({ resetPasswordAllowed: false, smtpServer: { port: '1' } });
    expect((await vault.secrets('fraudservice')).Keycloak__ClientSecret).toBe(
      await keycloak.clientSecret('fraud-client'),
    );

    await keycloak.call('POST', '/authentication/flows', {
      alias: 'ours',
      providerId: 'basic-flow',
      topLevel: true,
    });
    await keycloak.update(() => ({ browserFlow: 'ours' }));
    const dryRun = new Plan(true);
    await provision(wanted, dryRun);
    expect(dryRun.refusals).toEqual([expect.stringContaining('would lock all staff out')]);
  });

  it("moves the console and the app with their origins, and leaves an operator's client of the same name alone", async () => {
    const { keycloak, vault, target } = await emptyServers();
    const run = async (more: object) => {
      const plan = new Plan();
      await provision({ ...target, ...more }, plan);
      const clients = await Promise.all(['console-client', 'app-client'].map((id) => keycloak.client(id)));
      return { plan, clients, uris: clients.flatMap(({ redirectUris }) => redirectUris) };
    };

    const { clients, uris } = await run({});
    expect(uris).toEqual([
      'https://wallet.example.com/console/callback',
      'https://wallet.example.com/app/callback',
    ]);
    const scopes = await Promise.all(
      clients.map(({ id }) => keycloak.get<{ name: string }[]>(`/clients/${id}/scope-mappings/realm`)),
    );
    expect(scopes.map((roles) => roles.map(({ name }) => name).sort())).toEqual([
      ['wf-admin', 'wf-officer', 'wf-support'],
      ['wf-customer'],
    ]);
    expect(await vault.secrets('gateway')).toEqual({
      Web__ConsoleClientSecret: await keycloak.clientSecret('console-client'),
      Web__AppClientSecret: await keycloak.clientSecret('app-client'),
    });

    await run({ webOrigins: { console: 'https://staff.example.com' } });
    expect((await run({ publicUrl: 'https://pay.example.com' })).uris).toEqual([
      'https://staff.example.com/console/callback',
      'https://pay.example.com/app/callback',
    ]);

    await keycloak.call('DELETE', `/clients/${clients[1].id}`);
    await keycloak.call('POST', '/clients', { clientId: 'app-client', publicClient: true });
    const own = await keycloak.client('app-client');
    const { plan, clients: after } = await run({ publicUrl: undefined });
    expect([plan.changes, after[1]]).toEqual([[], own]);
    expect(plan.notes.join()).toContain('rename yours');
  });

  it('refuses a role that Vault has no login for, before it changes anything', async () => {
    const { keycloak, postgres, settings } = await emptyServers();
    await sql(postgres.url, 'create role wallet_service');

    expect(await cli(['provision'], settings).ended).toEqual({
      code: 1,
      output: expect.stringMatching(
        /^Refused, and nothing was changed:\s+PostgreSQL already has the role wallet_service.*wallet\/walletservice/,
      ),
    });
    expect(await keycloak.find('')).toBeUndefined();
  });

  it('signs in as a service account too, and says when Keycloak refuses the administrator', async () => {
    const master = new RealmAdmin({ baseUrl: identity.baseUrl, ...identity.admin }, 'master');
    await master.call('POST', '/clients', { clientId: 'deployer', serviceAccountsEnabled: true });
    const path = await master.clientPath('deployer');
    afterTest(() => master.call('DELETE', path));
    const { id } = await master.get<{ id: string }>(`${path}/service-account-user`);
    await master.call('POST', `/users/${id}/role-mappings/realm`, [await master.get('/roles/admin')]);
    const { address, token } = stack.servers.vault.current.access;
    const withSecret = (secret: string) =>
      cli(['provision', '--dry-run'], {
        Keycloak__BaseUrl: identity.baseUrl,
        Provision__KeycloakClientId: 'deployer',
        Provision__KeycloakClientSecret: secret,
        Vault__Address: address,
        Vault__Token: token,
        Database__ConnectionString: stack.addresses.databaseUrl,
      }).ended;

    expect(await withSecret(await master.clientSecret('deployer'))).toEqual({
      code: 0,
      output: 'Nothing to change.\n',
    });
    expect(await withSecret('wrong')).toEqual({
      code: 1,
      output: expect.stringContaining("refused the administrator's login"),
    });
  });

  it.each([
    [
      [],
      {},
      /Keycloak__BaseUrl is required[^]*Vault__Token is required[^]*Provision__KeycloakPassword is required/,
    ],
    [[], { Vault__Address: 'http://vault.example.com' }, /Vault__Address must be an https/],
    [[], { Web__ConsoleOrigin: 'https://example.com/console' }, /Web__ConsoleOrigin must be an origin/],
    [[], { Web__AppOrigin: 'http://example.com' }, /Web__AppOrigin must be an https/],
    [[], { Mail__Url: 'smtp://127.0.0.1:1' }, /must be set together/],
    [['--app', 'shop-app'], {}, /given together/],
    [['--app', 'customer-client', '--redirect', 'https://example.com/back'], {}, /realm's own clients/],
    ...['https://example.com/*', 'http://example.com/back', 'javascript:alert(1)'].map((uri) => [
      ['--app', 'shop-app', '--redirect', uri],
      {},
      /one exact address/,
    ]),
  ])('refuses %j with %j', async (args: string[], settings, reason) => {
    expect(await cli(['provision', ...args], settings).ended).toEqual({
      code: 1,
      output: expect.stringMatching(reason as RegExp),
    });
  });
});
