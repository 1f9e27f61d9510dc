import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { eventually } from '../harness';
import { codeBlocks } from '../harness/manual';
import { sh, Terminal } from '../harness/shell';
import { servedPage } from '../harness/web.login';
import { runExamples } from './example.runner';

jest.setTimeout(900_000);

// The folder is private to its owner, as a home folder is.
const root = mkdtempSync(join(tmpdir(), 'wallet-clone-'));
const clone = join(root, 'my projects', 'wallet framework');
let product: Terminal;

async function start() {
  product = await new Terminal('npm start', clone).until('is ready');
}

const isListening = (port: number) =>
  fetch(`http://127.0.0.1:${port}/`).then(
    () => true,
    () => false,
  );
const balanceOfCustomer2 = () =>
  sh(
    `token=$(curl -fsS localhost:5000/api/v1/auth/login -d username=customer2@example.com -d password=wallet-dev-password | jq -r .access_token)
     curl -fsS localhost:5000/api/v1/wallets -H "Authorization: Bearer $token" | jq -j '.items[0].balance'`,
    clone,
  );

beforeAll(async () => {
  await sh(`git clone --quiet "${packageRoot}" "${clone}"`, root);
  await start();
});
afterAll(async () => {
  await product?.stop();
  rmSync(root, { recursive: true, force: true });
});

describe('a fresh clone in a private folder with spaces in its path', () => {
  it('prints where Swagger UI is, and the logins', () => {
    for (const text of ['http://localhost:5000/docs', 'officer@example.com', 'wallet-dev-password']) {
      expect(product.output).toContain(text);
    }
  });

  it.each(['console', 'app'])('serves the %s, and prints where', async (app) => {
    expect(product.output).toContain(`http://localhost:5000/${app}\n`);
    expect(await servedPage('http://localhost:5000', app)).toContain('<title>Wallet');
  });

  it("runs the API pages' examples as written", () =>
    runExamples(
      ['docs/api.md', 'docs/staff-api.md'].flatMap((page) => codeBlocks(page, 'sh')),
      clone,
    ));

  it('stops everything on Ctrl-C, and keeps its data', async () => {
    const before = await balanceOfCustomer2();
    expect(before).toBe('1170.00');
    await product.stop();
    expect(await sh('ls .wallet-dev/postgres/*', clone)).not.toContain('postmaster.pid');
    expect(await Promise.all([5000, 7010, 8080].map(isListening))).toEqual([false, false, false]);

    await start();
    expect(await balanceOfCustomer2()).toBe(before);
  });

  it("runs the README's examples as written", () =>
    runExamples(
      codeBlocks('README.md', 'sh').filter((block) => block.includes('curl')),
      clone,
    ));

  it('runs the example adapter, and its page as written', async () => {
    const adapter = await new Terminal('npm run adapter', clone).until('The adapter is running');
    await runExamples(codeBlocks('docs/payouts.md', 'sh'), clone).finally(() => adapter.stop());
  });

  it('keeps its data through kill -9, and then moves money in the demo', async () => {
    const before = await balanceOfCustomer2();
    await product.stop('SIGKILL');
    await eventually(async () => expect(await isListening(5000)).toBe(false));

    await start();
    expect(await balanceOfCustomer2()).toBe(before);
    expect(await sh('npm run demo', clone)).toContain('sender 75.00 USD, receiver 25.00 USD');
  });

  it('runs as seven processes on the same data', async () => {
    const before = await balanceOfCustomer2();
    await product.stop();

    product = await new Terminal('npm run start:split', clone).until('is ready');
    expect(await Promise.all([7001, 7002, 7003, 7004, 7005, 7006].map(isListening))).toEqual(
      Array(6).fill(true),
    );
    expect(await balanceOfCustomer2()).toBe(before);
    expect(await sh('npm run demo', clone)).toContain('sender 75.00 USD, receiver 25.00 USD');
    await product.stop();
    expect(
      await Promise.all([5000, 7001, 7002, 7003, 7004, 7005, 7006, 8080].map(isListening)),
    ).not.toContain(true);
  });

  it('runs one app alone through the Nest CLI', async () => {
    product = await new Terminal('npx nest start wallet', clone).until('Started wallet');
    expect((await fetch('http://127.0.0.1:7004/health/ready')).status).toBe(200);
    expect(
      (await fetch('http://127.0.0.1:7004/api/v1/internal/wallets/postings', { method: 'POST' })).status,
    ).toBe(401);
  });
});
