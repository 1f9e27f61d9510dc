import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Addresses, freePorts, packageRoot } from '@app/dev-stack';
import { Client } from '../harness';
import { bodyOf } from '../harness/back-office';
import { sh, Terminal } from '../harness/shell';
import { userAfterSignIn } from '../harness/web.login';
import { BUILD_WITHIN_MS, buildRelease } from '../../bench/release.builder';

const dir = mkdtempSync(join(tmpdir(), 'wallet-upgrade-'));
afterAll(() => rmSync(dir, { recursive: true, force: true }));

it(
  'a development data folder of the release keeps its logins and its money, and gains the console',
  async () => {
    const [gateway, privatePort, identity] = await freePorts(3);
    writeFileSync(
      join(dir, '.env'),
      `Gateway__Port=${gateway}\nPrivate__Port=${privatePort}\nDev__IdentityPort=${identity}`,
    );
    const addresses = { gatewayUrl: `http://localhost:${gateway}` } as Addresses;

    /** Runs `dev` and the demo, and answers with the transactions from before and after the demo. */
    async function run(root: string) {
      const command = `node "${join(root, 'dist/apps/monolith/src/main.js')}"`;
      const dev = new Terminal(`${command} dev`, dir);
      try {
        await dev.until('is ready');
        const login = { username: 'support@example.com', password: 'wallet-dev-password' };
        const { access_token } = await bodyOf(new Client(addresses).post('/auth/login', login));
        const read = () => new Client(addresses, access_token).all('/admin/transactions');
        const found = await read();
        expect(await sh(`${command} demo`, dir)).toContain('sender 75.00 USD, receiver 25.00 USD');
        expect(await sh(`${command} verify`, dir)).toContain('The ledger is balanced');
        const migrated = await sh(`${command} migrate`, dir);
        const support = { email: login.username, password: login.password };
        const user =
          root === packageRoot && (await userAfterSignIn(addresses.gatewayUrl, 'console', support));
        return { found, left: await read(), migrated, user };
      } finally {
        await dev.stop();
      }
    }

    const { left } = await run(await buildRelease());

    expect(left).toHaveLength(4);
    // Had `dev` not finished the upgrade, `migrate` would say so.
    expect(await run(packageRoot)).toMatchObject({
      found: left,
      user: { roles: ['wf-support'] },
      migrated: expect.stringContaining('wallet: up to date\ntransaction: up to date\n'),
    });
  },
  BUILD_WITHIN_MS,
);
