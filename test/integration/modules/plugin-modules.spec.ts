import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from '@swc/core';
import { APP_NAMES, AppProcess, freePorts, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, WITH_EVENTS } from '../../harness';
import { registeredRoutes } from '../../harness/route.list';

const ROOT = join(__dirname, '../../..');
const PLUGIN = transformSync(readFileSync(join(__dirname, 'probe.plugin.ts.txt'), 'utf8'), {
  module: { type: 'es6' },
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
}).code;

/** Makes `dir` a project that has installed the package. */
function makeProject(dir: string, files: Record<string, string>) {
  mkdirSync(join(dir, 'node_modules'));
  symlinkSync(ROOT, join(dir, 'node_modules/wallet-framework'));
  symlinkSync(join(ROOT, 'node_modules/@nestjs'), join(dir, 'node_modules/@nestjs'));
  for (const [name, text] of Object.entries({ 'probe.mjs': PLUGIN, ...files }))
    writeFileSync(join(dir, name), text);
}

describe("a plugin's module", () => {
  let sandbox: Sandbox;
  let product: Product;

  beforeAll(async () => {
    sandbox = await Sandbox.create(TOPOLOGIES.monolith);
    makeProject(sandbox.dir, {
      'wallet.config.mjs': "import { probe } from './probe.mjs'; export default { plugins: [probe] };",
    });
    product = await new Product(sandbox.addresses).signInStaff();
  });
  afterAll(() => sandbox?.stop());

  describe.each([
    ['in one process', [[]]],
    ['moved out', [[...APP_NAMES, 'reader', 'checker', 'payer', 'watcher'], ['probe']]],
  ])('%s', (_, topology: string[][]) => {
    let processes: AppProcess[] = [];

    beforeAll(async () => {
      const [Probe__Port] = (await freePorts(1)).map(String);
      const own = { Probe__Port, Probe__Word: 'its own', Web__KycUrl: 'https://id.example.com/start?a=1' };
      const env = { PATH: process.env.PATH, ...sandbox.settingsOf(['gateway']), ...WITH_EVENTS, ...own };
      processes = topology.map(
        (apps) => new AppProcess(apps, { env, cwd: sandbox.dir, logFile: sandbox.addresses.logFile }),
      );
      await Promise.all(processes.map(({ ready }) => ready));
    });
    afterAll(() => Promise.all(processes.map((each) => each.stop())));

    it('is behind the gateway and its guards, and in the API document', async () => {
      const customer = await product.customer();

      await product.anonymous.get('/probe/me').expect(401);
      await product.officer.get('/probe/me').expect(403);
      expect((await customer.get('/probe/me').expect(200)).body.id).toBe(customer.id);
      expect(Object.keys((await product.anonymous.get('~/docs-json')).body.paths)).toContain(
        '/api/v1/probe/me',
      );
      const session = await product.anonymous
        .get('~/app/session')
        .set({ 'sec-fetch-site': 'same-origin', 'x-requested-with': 'fetch' });
      expect(session.body).toMatchObject({ kycUrl: 'https://id.example.com/start?a=1' });
    });

    it('takes a raw body from nobody, and has its own schema, settings and audit trail', async () => {
      const [id, text] = [randomUUID(), '{ "é" :1.0, not JSON'];

      const { body } = await product.anonymous
        .post(`/probe/callback/${id}`)
        .type('json')
        .send(text)
        .expect(201);

      expect(body).toEqual({ bodyHex: Buffer.from(text).toString('hex'), word: 'its own' });
      expect(await product.admin.all('/admin/probe/audit', { subjectId: id })).toMatchObject([
        { action: 'probe.call', callerName: 'probe-client' },
      ]);
    });

    it("changes a KYC status in its client's name, and hears of a refusal by its code", async () => {
      const { id } = await product.customer();
      const { version } = (await product.officer.get(`/customers/${id}`)).body;

      const { body } = await product.officer.post(`/probe/customers/${id}`, { version }).expect(201);

      expect(body.kycStatus).toBe('IdentityVerified');
      expect(await product.admin.all('/admin/customers/audit', { subjectId: id })).toMatchObject([
        { action: 'customer.kyc', callerName: 'probe-client', after: { evidence: 'check-1' } },
      ]);
      await product.officer.post(`/probe/customers/${id}`, { version }).expect(409);
      const unversioned = await product.officer.post(`/probe/customers/${id}`, {}).expect(400);
      expect(unversioned.body.errors).toMatchObject([{ field: 'version' }]);
    });

    it('reports a deposit, and reads events', async () => {
      const { id, customerNumber } = await product.customer();
      const deposit = { customerNumber, amount: '5.00', currency: 'USD', reference: randomUUID() };

      expect((await product.officer.post('/probe/deposits', deposit).expect(201)).body.status).toBe(
        'Completed',
      );
      await eventually(async () =>
        expect((await product.officer.get('/probe/events')).body.items.map(({ data }) => data.id)).toContain(
          id,
        ),
      );
    });

    it('loses the name of an erased customer from its audit trail', async () => {
      const { id, token } = await product.customer();
      const { sub } = JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString());
      await product.sql(
        `insert into probe.audit (id, action, subject_id, caller_id, caller_name, roles, request_id, created_at)
          values ($1, 'probe.call', $1, $2, 'a name', '{}', '', now())`,
        [id, sub],
      );

      await product.admin.post(`/admin/customers/${id}/close`).expect(200);
      await product.admin.post(`/admin/customers/${id}/erase`).expect(200);

      expect(await product.sql('select caller_name from probe.audit where id = $1', [id])).toEqual([
        { caller_name: sub },
      ]);
    });

    // The routes are the same in both.
    if (topology.length === 1)
      it.each([
        ['reader', ['GET customers/:id', 'GET customers/by-identity/:identityId']],
        ['checker', ['GET customers/:id', 'PUT customers/:id/kyc']],
        ['watcher', ['GET events/all']],
        [
          'payer',
          [
            ...[
              'DELETE transactions/rates/:currency',
              'GET events',
              'GET transactions',
              'GET transactions/:id',
              'GET transactions/rates',
              'POST bank/accounts/:id/statements',
            ],
            ...[':id/claim', ':id/fail', ':id/reverse', ':id/settle', 'deposits', 'withdrawals'].map(
              (path) => `POST transactions/${path}`,
            ),
            'PUT transactions/rates/:currency',
          ],
        ],
      ])('lets the client of %s pass only the internal routes that it may', async (name, allowed) => {
        const client = (await product.service(`${name}-client`)).at({
          ...product.addresses,
          gatewayUrl: product.addresses.privateUrls.gateway,
        });
        const passed = [];

        for (const route of registeredRoutes(product).filter((each) =>
          /^(?!HEAD).*\/internal\//.test(each),
        )) {
          const [method, path] = route.replace(/:\w+/g, randomUUID()).split(' ');
          const { status } = await client.send(method.toLowerCase(), `~${path}`);
          if (status !== 403) passed.push(route.replace('/api/v1/internal/', ''));
        }

        expect(passed).toEqual(allowed);
      });
  });
});

describe('a wrong configuration', () => {
  const ofModule = (changes: string) => ({
    'wallet.config.mjs': `import { defineModule } from 'wallet-framework'; import { parts } from './probe.mjs';
      export default { plugins: [{ name: 'wrong', modules: [defineModule({ name: 'own', port: 7101, prefixes: ['own'], ${changes} })] }] };`,
  });
  const REFUSED = 'The plugin wrong cannot be used: its module';

  it.each([
    ['a taken name', ofModule("name: 'fraud'"), [`${REFUSED} fraud has a name that is taken`]],
    [
      'a taken port, wrong prefixes and an unknown may',
      ofModule("port: 7004, prefixes: ['wallets', 'admin/internal', 'a/b'], may: ['ledger']"),
      [
        `${REFUSED} own has the port 7004, which is taken`,
        'prefix wallets, which is taken',
        'prefix admin/internal, but',
        'prefix a/b, which is not',
        'asks for ledger',
      ],
    ],
    [
      'a route outside its prefixes and a client that it may not use',
      ofModule('controllers: [parts.OwnController]'),
      [
        `${REFUSED} own has the route /api/v1/probe/me (OwnController.me), which is outside`,
        'uses Customers, which needs customers.read',
      ],
    ],
    [
      'a route with no policy',
      ofModule("prefixes: ['probe'], controllers: [parts.OpenController]"),
      [`${REFUSED} own has the route /api/v1/probe/open (OpenController.open), which needs @Authorize()`],
    ],
    [
      'two plugins of one name, in CommonJS',
      {
        'wallet.config.js':
          "module.exports = require('wallet-framework').defineConfig({ plugins: [{ name: 'twin' }, { name: 'twin' }] });",
      },
      ['The plugin twin cannot be used: another plugin has its name'],
    ],
    [
      'a file that throws',
      { 'wallet.config.js': "throw new Error('no luck');" },
      ['wallet.config.js cannot be loaded: Error: no luck'],
    ],
    [
      'a file that exports nothing',
      { 'wallet.config.js': '' },
      ['wallet.config.js must export defineConfig'],
    ],
  ])('stops a command, for %s', async (_, files, causes) => {
    const cwd = mkdtempSync(join(tmpdir(), 'wallet-project-'));
    makeProject(cwd, files);
    const args = [join(ROOT, 'dist/apps/monolith/src/main.js'), 'migrate'];

    // In production it would find no database, and so end, if it took the file.
    const { code, stderr } = await promisify(execFile)(process.execPath, args, {
      cwd,
      env: { NODE_ENV: 'production' },
    }).catch((error) => error);

    rmSync(cwd, { recursive: true });
    expect(code).toBe(1);
    for (const cause of causes) expect(stderr).toContain(cause);
  });
});
