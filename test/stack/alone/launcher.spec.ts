import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Addresses, freePorts } from '@app/dev-stack';
import { VaultAdmin } from '@app/provisioning';
import { Client } from '../../harness';
import { serve } from '../../harness/stack';
import { cli, MOVED_MONEY, scratchFolder, SLOW_TEST_MS } from '../command.runner';

const DEV_STACK = ['dev', '--stack'];
const LISTENERS = ['Gateway', 'Private', 'Customer', 'Fraud', 'Transaction', 'Wallet', 'Events', 'Banking'];

async function onFreePorts(): Promise<Record<string, string>> {
  const keys = [...LISTENERS.map((name) => `${name}__Port`), 'Dev__IdentityPort', 'Dev__VaultPort'];
  const ports = await freePorts(keys.length);
  return {
    Dev__DataDir: scratchFolder(),
    ...Object.fromEntries(keys.map((key, index) => [key, String(ports[index])])),
  };
}

/** The servers that the latest start on this folder has launched. */
function serverPids({ Dev__DataDir }: Record<string, string>) {
  return ['postgres/cluster/postmaster.pid', 'redis/pid.json', 'vault/pid.json', 'keycloak/pid.json']
    .map((file) => join(Dev__DataDir, 'stack', file))
    .filter((file) => existsSync(file))
    .map((file) => parseInt(readFileSync(file, 'utf8')));
}

/** The process groups among these that have a living member. A launcher's holds its apps. */
function living(groups: number[]) {
  const rows = execFileSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' });
  return groups.filter((group) => new RegExp(`^ *${group} +[^Z ]`, 'm').test(rows));
}

describe('wallet-framework dev --stack', () => {
  it(
    'runs the demo, starts again after kill -9 with its data, and leaves nothing running after Ctrl-C',
    async () => {
      const settings = await onFreePorts();
      const gateway = new Client({ gatewayUrl: `http://localhost:${settings.Gateway__Port}` } as Addresses);
      const vault = () => {
        const keys = JSON.parse(readFileSync(join(settings.Dev__DataDir, 'stack/vault/keys.json'), 'utf8'));
        return new VaultAdmin({
          address: `http://127.0.0.1:${settings.Dev__VaultPort}`,
          token: keys.root_token,
        });
      };
      const customers = async () => {
        const login = { username: 'admin@example.com', password: 'wallet-dev-password' };
        const { access_token } = (await gateway.post('/auth/login', login).expect(200)).body;
        return (await gateway.get('/admin/customers').auth(access_token, { type: 'bearer' }).expect(200)).body
          .items;
      };

      const first = cli(DEV_STACK, settings, { detached: true });
      expect(await first.prints('Ctrl-C')).toMatch(
        /Starting Keycloak[^]*Provisioning[^]*officer@example\.com/,
      );
      expect(await cli(['demo'], settings).ended).toEqual(MOVED_MONEY);
      expect(await cli(DEV_STACK, settings).ended).toEqual({
        code: 1,
        output: expect.stringContaining('already running'),
      });
      await vault().setSecrets('shared', { ExternalApi__Key: 'kept' });
      const before = await customers();
      expect(before).toHaveLength(4);

      const leftovers = [first.pid, ...serverPids(settings)];
      process.kill(first.pid, 'SIGKILL');
      const second = cli(DEV_STACK, settings, { detached: true });
      await second.prints('Ctrl-C');
      expect(await customers()).toEqual(before);
      expect(await vault().secrets('shared')).toMatchObject({ ExternalApi__Key: 'kept' });
      expect(living(leftovers)).toEqual([]);
      const started = [second.pid, ...serverPids(settings)];
      expect(living(started)).toHaveLength(5);

      process.kill(-second.pid, 'SIGINT');
      expect(await second.ended).toEqual({
        code: 0,
        output: expect.not.stringContaining('Redis is unavailable'),
      });
      expect(living(started)).toEqual([]);
    },
    SLOW_TEST_MS,
  );

  it('names all missing tools at once, each with the command that installs it', async () => {
    const bare = { ...(await onFreePorts()), PATH: scratchFolder(), XDG_CACHE_HOME: scratchFolder() };

    const { code, output } = await cli(DEV_STACK, bare).ended;

    expect(code).toBe(1);
    expect(output.match(/(?<=apt-get install )[\w-]+/g)).toEqual([
      'default-jre-headless',
      'maven',
      'python3-pip',
      'redis-server',
    ]);
  });

  it.each(['Wallet__Port', 'Dev__VaultPort'])(
    'names %s when its port is taken, and stops what it started',
    async (key) => {
      const { port } = new URL(await serve(() => undefined));

      const settings = { ...(await onFreePorts()), [key]: port };
      const launcher = cli(DEV_STACK, settings);

      expect(await launcher.ended).toEqual({
        code: 1,
        output: expect.stringContaining(`port ${port} is taken. Free it, or set ${key} to another.`),
      });
      expect(living(serverPids(settings))).toEqual([]);
    },
  );

  it('refuses a setting that names another server, and production', async () => {
    const settings = {
      ...(await onFreePorts()),
      Redis__Url: await serve(() => undefined),
      NODE_ENV: 'production',
    };
    expect(await cli(DEV_STACK, settings).ended).toEqual({
      code: 1,
      output: expect.stringMatching(/Redis__Url cannot be set[^]*NODE_ENV cannot be production/),
    });
  });
});
