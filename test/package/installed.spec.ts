import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import request from 'supertest';
import { packageRoot } from '@app/dev-stack';
import { eventually } from '../harness';
import { codeBlocks, readPage } from '../harness/manual';
import { describeUnlessShort } from '../harness/run.settings';
import { sh, Terminal } from '../harness/shell';
import { servedPage, userAfterSignIn } from '../harness/web.login';
import { runExamples } from './example.runner';

// These tests install what is committed, and run it on its default ports as a user would.
jest.setTimeout(900_000);

const GATEWAY = 'http://localhost:5000';
const MOVED = 'sender 75.00 USD, receiver 25.00 USD';
const TSC = 'npx tsc --strict --skipLibCheck --target es2022 --outDir dist';

const root = mkdtempSync(join(tmpdir(), 'wallet-package-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

async function tokenOf(username: string) {
  const login = { username, password: 'wallet-dev-password' };
  return (await request(GATEWAY).post('/api/v1/auth/login').send(login).expect(200)).body.access_token;
}

async function expectBothApplications() {
  for (const app of ['console', 'app']) expect(await servedPage(GATEWAY, app)).toContain('<title>Wallet');
}

const [PLUGIN_SET_UP, ...PLUGIN_STEPS] = codeBlocks('docs/plugins.md', 'sh');

/** Follows the manual's page on plugins, in a project that has its examples. */
async function tryPlugins(project: string, command: string) {
  // The configuration must see it, since nothing listens at its default.
  await sh(
    'sed -i /^LIST_URL/d .env && echo LIST_URL=http://127.0.0.1:4010 >> .env && sed -i s/:4010/:1/ wallet.config.mjs',
    project,
  );
  const [list, dev] = [new Terminal('node list.mjs', project), new Terminal(command, project)];
  try {
    await Promise.all([list.until('is ready'), dev.until('is ready')]);
    await runExamples(PLUGIN_STEPS, project);
    await eventually(() => expect(dev.output).toContain('is now IdentityVerified'));
    expect((await request(GATEWAY).get('/docs-json')).body.paths).toHaveProperty([
      '/api/v1/idcheck/callback',
    ]);
  } finally {
    await Promise.all([list.stop(), dev.stop()]);
  }
}

const dir = join(root, 'from tarball');

// One installation serves all tests of the tarball.
beforeAll(async () => {
  await sh(`git clone --quiet "${packageRoot}" source`, root);
  // Copying the build tools is quicker than installing them, which the test of a fresh clone does.
  await sh(`cp -a "${packageRoot}/node_modules" . && npm pack && mv *.tgz ..`, join(root, 'source'));
  mkdirSync(dir);
  await sh(PLUGIN_SET_UP, dir);
});

describe("the manual's plugins, installed from the tarball", () => {
  afterEach(() => sh('rm -rf .wallet-dev', dir));

  it('work in a monolith', () => tryPlugins(dir, 'npx wallet-framework dev'));

  it('pass their own tests', async () => {
    expect(await sh('node --test --test-reporter=tap', dir)).toContain('# pass 3\n');
  });

  it('get types for their tests', async () => {
    const text = `import { startProduct } from 'wallet-framework/testing';
      export const status: number = (await (await startProduct()).officer.get('/')).status;
      // @ts-expect-error
      await startProduct({ split: 'yes' });`;
    writeFileSync(join(dir, 'typed.mts'), text);
    await sh(`${TSC} --module nodenext --noEmit typed.mts`, dir);
  });

  describeUnlessShort()('split', () => {
    it('work on the real stack', () => tryPlugins(dir, 'npx wallet-framework dev --stack'));

    it('pass their own tests', async () => {
      expect(await sh('SPLIT=1 node --test --test-reporter=tap', dir)).toContain('# pass 3\n');
    });
  });
});

describe('installed from the tarball, with no plugin', () => {
  let dev: Terminal;

  beforeAll(async () => {
    const tools = '@nestjs/platform-express@11 openapi-typescript@7 openapi-fetch';
    await sh(`rm wallet.config.mjs .env && npm install ${tools}`, dir);
    // These tests together sign in more often than one address may in a minute.
    dev = await new Terminal('RateLimit__Auth=100 npx wallet-framework dev', dir).until('is ready');
  });
  afterAll(() => dev?.stop());

  it('moves money in the demo, and then verifies the ledger', async () => {
    expect(await sh('npx wallet-framework demo', dir)).toContain(MOVED);
    expect(await sh('npx wallet-framework verify', dir)).toContain('The ledger is balanced');
    expect(await sh('npx wallet-framework migrate', dir)).toContain('wallet: up to date');
  });

  it('serves the console and the app, with none of the tools that built them', async () => {
    const officer = { email: 'officer@example.com', password: 'wallet-dev-password' };

    await expectBothApplications();
    expect(await userAfterSignIn(GATEWAY, 'console', officer)).toMatchObject({ roles: ['wf-officer'] });
    expect(await sh('ls node_modules', dir)).not.toMatch(/^(?:vite|react)$/m);
  });

  it('explains itself', async () => {
    const { version } = JSON.parse(readPage('package.json'));
    expect(await sh('npx wallet-framework --version', dir)).toBe(`${version}\n`);
    const help = await sh('npx wallet-framework --help', dir);
    for (const command of ['dev', 'serve', 'migrate', 'verify', 'demo'])
      expect(help).toContain(`\n  ${command} `);
  });

  it.each([
    ['', 'missing command'],
    ['launch', "unknown command 'launch'"],
    ['serve walet', "unknown module 'walet'"],
    ['migrate gateway', "unknown module 'gateway'"],
    ['verify --fix', "unknown option '--fix'"],
    ['demo now', 'too many arguments'],
    ['demo --url nowhere', '--url'],
  ])('answers "wallet-framework %s" with one line and a failure', async (words, cause) => {
    const { code, stderr } = await sh(`npx wallet-framework ${words}`, dir).catch((error) => error);
    expect(code).toBe(1);
    expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(cause)]);
  });

  it("secures the manual's example application, on that application's own Nest", async () => {
    writeFileSync(join(dir, 'main.ts'), codeBlocks('docs/security-library.md', 'ts')[0]);
    // Both ways in which Nest projects resolve packages.
    for (const module of ['commonjs', 'nodenext']) {
      await sh(
        `${TSC} --module ${module} --esModuleInterop --experimentalDecorators --emitDecoratorMetadata main.ts`,
        dir,
      );
    }
    expect(await sh('find node_modules -type d -path "*/@nestjs/core"', dir)).toBe(
      'node_modules/@nestjs/core\n',
    );

    const app = new Terminal('node --env-file=.wallet-dev/payments-client.env dist/main.js', dir);
    try {
      await app.until('successfully started');
      const [officer, customer] = [
        await tokenOf('officer@example.com'),
        await tokenOf('customer1@example.com'),
      ];
      const { sub } = JSON.parse(Buffer.from(customer.split('.')[1], 'base64url').toString());
      const me = await request(GATEWAY).get('/api/v1/customers/me').auth(customer, { type: 'bearer' });
      const report = () => request('http://127.0.0.1:3000').get(`/reports/${sub}`);

      await report().expect(401).expect('WWW-Authenticate', 'Bearer');
      await report().auth(customer, { type: 'bearer' }).expect(403);
      await report()
        .auth(officer, { type: 'bearer' })
        .expect(200, { askedBy: 'officer@example.com', customerNumber: me.body.customerNumber });
    } finally {
      await app.stop();
    }
  });

  it('completes a transfer through a client generated from the OpenAPI document', async () => {
    writeFileSync(join(dir, 'client.mts'), readPage('test/package/generated-client.mts.txt'));
    await sh('npx openapi-typescript node_modules/wallet-framework/docs/openapi.json -o api.d.ts', dir);
    await sh(`${TSC} --module nodenext client.mts`, dir);

    expect(await sh('node dist/client.mjs', dir)).toBe('Completed 12.50 USD\n');
  });
});

describeUnlessShort()('installed from a git URL', () => {
  it('builds itself and its pages, moves money in the demo, and loads plugins', async () => {
    const dir = join(root, 'from-git');
    mkdirSync(dir);
    await sh(
      PLUGIN_SET_UP.replace('../wallet-framework-*.tgz', `"git+${pathToFileURL(packageRoot).href}"`),
      dir,
    );
    const dev = new Terminal('npx wallet-framework dev', dir);
    try {
      await dev.until('is ready');
      await expectBothApplications();
      expect(await sh('npx wallet-framework demo', dir)).toContain(MOVED);
    } finally {
      await dev.stop();
    }
    await tryPlugins(dir, 'npx wallet-framework dev');
  });
});
