import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { BUILD_WITHIN_MS, buildRelease } from '../../bench/release.builder';
import { readPage } from '../harness/manual';
import { breaksOf } from './api.facts';

const scratch = mkdtempSync(join(tmpdir(), 'wallet-surface-'));
let released: { root: string; facts: string[] };

const factsOf = (root: string) =>
  execFileSync(process.execPath, [join(__dirname, 'surface.printer.js'), root], { encoding: 'utf8' }).split(
    '\n',
  );
const documentOf = (root: string) => readFileSync(join(root, 'docs/openapi.json'), 'utf8');

/** A fact ends with the name that it is about. */
const isNamedIn = (text: string, fact: string) =>
  new RegExp(`(?<!\\w)${fact.split(' ').at(-1).replace(/\W/g, '\\$&')}(?!\\w)`).test(text);
const isAnnounced = (fact: string) => readPage('CHANGELOG.md').includes(`${fact.split(' ').at(-1)}\``);

function goneFrom(root: string) {
  const facts = factsOf(root);
  return released.facts.filter((fact) => !facts.includes(fact) && !isAnnounced(fact));
}

beforeAll(async () => {
  const root = await buildRelease(2);
  const pages = [
    'README.md',
    'libs/security/README.md',
    ...readdirSync(join(root, 'docs')).map((page) => `docs/${page}`),
  ];
  const manual = pages
    .filter((page) => page.endsWith('.md'))
    .map((page) => readFileSync(join(root, page), 'utf8'))
    .join('\n');
  released = {
    root,
    facts: factsOf(root).filter((fact) => fact.startsWith('migration') || isNamedIn(manual, fact)),
  };
}, BUILD_WITHIN_MS);
afterAll(() => rmSync(scratch, { recursive: true }));

describe('this build', () => {
  it('has every released migration unedited, and every documented setting, command, script, export and metric', () => {
    expect(new Set(released.facts.filter(Boolean).map((fact) => fact.split(' ')[0]))).toEqual(
      new Set(['migration', 'setting', 'command', 'script', 'export', 'metric']),
    );
    expect(goneFrom(packageRoot)).toEqual([]);
  });

  it('serves every route, field and code, but for two codes that the changelog names', () => {
    const dropped = ['upgrade_unfinished', 'module_not_configured'];
    const withoutDropped = (key: string, value) => {
      const examples = value?.content?.['application/problem+json']?.examples;
      return dropped.includes(key) || (examples && Object.keys(examples).length === 0) ? undefined : value;
    };

    const breaks = breaksOf(
      JSON.parse(documentOf(released.root), withoutDropped),
      JSON.parse(documentOf(packageRoot)),
    );

    expect([breaks, dropped.filter(isAnnounced)]).toEqual([[], dropped]);
  });
});

describe('the upgrade test', () => {
  it('notices an edited migration, and a setting, an option or an export that is gone', () => {
    const copy = join(scratch, 'edited');
    for (const part of ['dist', 'package.json'])
      cpSync(join(packageRoot, part), join(copy, part), { recursive: true });
    for (const part of ['node_modules', 'apps', 'libs'])
      symlinkSync(join(packageRoot, part), join(copy, part));
    for (const [file, before, after] of [
      ['apps/wallet/src/migrations/0001-ledger.migration.js', 'fillfactor = 70', 'fillfactor = 80'],
      ['apps/gateway/src/gateway.settings.js', 'TimeoutSeconds', 'Timeout'],
      ['apps/monolith/src/main.js', '--url', '--address'],
      ['libs/security/src/index.js', /\bSecurityModule\b/g, 'GuardModule'],
    ] as const) {
      const path = join(copy, 'dist', file);
      writeFileSync(path, readFileSync(path, 'utf8').replace(before, after));
    }

    expect(goneFrom(copy)).toEqual([
      expect.stringMatching(/^migration wallet 0001-ledger /),
      'setting Gateway__TimeoutSeconds',
      'command demo --url',
      'export ./security SecurityModule',
    ]);
  });

  it.each([
    [
      '"availableBalance"',
      '"available"',
      'gone: GET /api/v1/wallets/{id} 200 application/json.availableBalance',
    ],
    ['"reference"', '"ref"', 'new: POST /api/v1/admin/transactions/deposits body.ref is required'],
    ['self_transfer', 'same_customer', 'gone: POST /api/v1/transactions 422 code self_transfer'],
    ['Wallet_open', 'Wallet_create', 'gone: POST /api/v1/wallets is Wallet_open, for Customer'],
  ])('notices that %s has become %s', (before, after, found) => {
    const [old, current] = [documentOf(released.root), documentOf(packageRoot).replaceAll(before, after)];
    expect(breaksOf(JSON.parse(old), JSON.parse(current))).toContain(found);
  });

  it('says why it cannot run without history', () =>
    expect(buildRelease(2, scratch)).rejects.toThrow(/from git history.*full clone/));
});
