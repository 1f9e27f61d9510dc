import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Addresses, freePorts, packageRoot } from '@app/dev-stack';
import { BUILD_WITHIN_MS, buildRelease } from '../../bench/release.builder';
import { Client } from '../harness';
import { bodyOf } from '../harness/back-office';
import { sh, Terminal } from '../harness/shell';
import { userAfterSignIn } from '../harness/web.login';

let dir: string, addresses: Addresses;

beforeEach(async () => {
  dir = mkdtempSync(join(tmpdir(), 'wallet-upgrade-'));
  const [gateway, privatePort, identity] = await freePorts(3);
  writeFileSync(
    join(dir, '.env'),
    `Gateway__Port=${gateway}\nPrivate__Port=${privatePort}\nDev__IdentityPort=${identity}\n`,
  );
  addresses = { gatewayUrl: `http://localhost:${gateway}` } as Addresses;
});
afterEach(() => rmSync(dir, { recursive: true, force: true }));

const commandOf = (root: string) => `node "${join(root, 'dist/apps/monolith/src/main.js')}"`;

/** Runs `dev` and the demo, and answers with the transactions from before and after the demo. */
async function run(root: string) {
  const dev = new Terminal(`${commandOf(root)} dev`, dir);
  try {
    await dev.until('is ready');
    const login = { username: 'support@example.com', password: 'wallet-dev-password' };
    const { access_token } = await bodyOf(new Client(addresses).post('/auth/login', login));
    const read = () => new Client(addresses, access_token).all('/admin/transactions');
    const found = await read();
    expect(await sh(`${commandOf(root)} demo`, dir)).toContain('sender 75.00 USD, receiver 25.00 USD');
    expect(await sh(`${commandOf(root)} verify`, dir)).toContain('The ledger is balanced');
    const support = { email: login.username, password: login.password };
    const user = root === packageRoot && (await userAfterSignIn(addresses.gatewayUrl, 'console', support));
    return { found, left: await read(), user };
  } finally {
    await dev.stop();
  }
}

describe('a development data folder', () => {
  it.each([1, 2] as const)(
    'of format %i keeps its logins and its money',
    async (format) => {
      const { left } = await run(await buildRelease(format));

      expect(left.length).toBeGreaterThan(3);
      expect(await run(packageRoot)).toMatchObject({ found: left, user: { roles: ['wf-support'] } });
    },
    BUILD_WITHIN_MS,
  );

  it(
    'whose seeding waits for a second approval starts',
    async () => {
      appendFileSync(join(dir, '.env'), 'Transaction__SecondApprovalAbove=USD:1000,EUR:900');
      await expect(sh(`${commandOf(await buildRelease(2))} dev`, dir)).rejects.toThrow();

      const { found } = await run(packageRoot);

      expect(found).toMatchObject(Array(2).fill({ type: 'Deposit', status: 'Completed' }));
    },
    BUILD_WITHIN_MS,
  );
});
