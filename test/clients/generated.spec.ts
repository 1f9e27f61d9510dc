import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { installOnce, packageRoot, userCacheDir } from '@app/dev-stack';
import { ownProduct } from '../harness';
import { pairOf } from '../harness/back-office';
import { pythonWith } from '../harness/python.tools';
import { sh } from '../harness/shell';

jest.setTimeout(900_000);

const REDOCLY = '2.83.0';
const DOCUMENT = join(packageRoot, 'docs/openapi.json');

const root = mkdtempSync(join(tmpdir(), 'wallet-clients-'));
let running: Awaited<ReturnType<typeof ownProduct>>;

beforeAll(async () => void (running = await ownProduct('monolith')));
afterAll(async () => {
  await running?.sandbox.stop();
  rmSync(root, { recursive: true, force: true });
});

async function openApiGenerator(language: string, dir: string, more = '') {
  const venv = dirname(dirname(await pythonWith('openapi-generator-cli', '7.26.0')));
  const jar = `$(find "${venv}" -name '*.jar')`;
  await sh(`java -jar "${jar}" generate -g ${language} -i ../openapi.json -o client ${more}`, dir);
}

/** Each generates and compiles a client in `dir`, and answers with the command that runs its program. */
const LANGUAGES = {
  async Go(dir: string) {
    await openApiGenerator('go', dir, '--git-user-id example --git-repo-id wallet');
    mkdirSync(join(dir, 'client/pay'));
    copyFileSync(join(__dirname, 'pay.go'), join(dir, 'client/pay/main.go'));
    await sh('cd client && go mod tidy && go vet ./... && go build -o ../pay ./pay', dir);
    return './pay';
  },
  async Python(dir: string) {
    const python = await pythonWith('openapi-python-client', '0.29.1');
    const generate = 'generate --path ../openapi.json --meta none --output-path wallet --fail-on-warning';
    await sh(`PATH="${dirname(python)}:$PATH" "${python}" -m openapi_python_client ${generate}`, dir);
    await sh(`"${python}" -m compileall -q wallet`, dir);
    copyFileSync(join(__dirname, 'pay.py'), join(dir, 'pay.py'));
    return `"${python}" pay.py`;
  },
  async TypeScript(dir: string) {
    await openApiGenerator('typescript-fetch', dir);
    copyFileSync(join(__dirname, 'pay.ts.txt'), join(dir, 'pay.ts'));
    const modules = join(packageRoot, 'node_modules');
    const options = `--strict --skipLibCheck --target es2022 --module commonjs --typeRoots "${modules}/@types" --types node`;
    await sh(`"${modules}/.bin/tsc" ${options} --outDir dist pay.ts`, dir);
    return 'node dist/pay.js';
  },
};

describe('the OpenAPI document', () => {
  it("has no error by Redocly's recommended rules", async () => {
    const tool = await installOnce(join(userCacheDir(), `redocly-${REDOCLY}`), async (scratch) => {
      await sh(
        `npm install --prefix . --ignore-scripts --no-audit --no-fund @redocly/cli@${REDOCLY}`,
        scratch,
      );
      return scratch;
    });
    const quiet = 'REDOCLY_TELEMETRY=off REDOCLY_SUPPRESS_UPDATE_NOTICE=true';
    const report = await sh(
      `${quiet} "${tool}/node_modules/.bin/redocly" lint --format=json "${DOCUMENT}"`,
      root,
    );
    expect(JSON.parse(report).totals.errors).toBe(0);
  });

  it.each(Object.keys(LANGUAGES))(
    'gives a client in %s that signs in, pays exactly and reads a statement',
    async (language) => {
      // The client is made before a field was added to an answer, as every client is that outlives an upgrade.
      const document = JSON.parse(readFileSync(DOCUMENT, 'utf8'));
      const { Transaction } = document.components.schemas;
      delete Transaction.properties.completedAt;
      Transaction.required = Transaction.required.filter((name) => name !== 'completedAt');
      writeFileSync(join(root, 'openapi.json'), JSON.stringify(document));
      const dir = join(root, language);
      mkdirSync(dir);
      const command = await LANGUAGES[language](dir);
      const [sender, receiver] = await pairOf(running.product, '300000');

      const args = [
        running.product.addresses.gatewayUrl,
        sender.email,
        sender.password,
        receiver.customerNumber,
      ];
      const printed = await sh(`${command} "${args.join('" "')}"`, dir);

      expect(printed.split(/\r?\n/).slice(0, 5)).toEqual([
        'invalid_grant',
        'Completed 200000.01',
        '-200000.01',
        expect.stringContaining('id,transactionId,amount,balanceAfter'),
        expect.stringContaining(',-200000.01,99999.99,USD,'),
      ]);
      expect(await receiver.balance()).toBe('200000.01');
    },
  );
});
