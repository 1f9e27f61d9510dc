// Prints what programs and stored data rely on in the build at the given folder, one fact to a line.
// It is a program of its own, since two builds of Nest and of the metrics cannot share a process.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const root = process.argv[2];
const load = (path) => require(join(root, 'dist', path));
const read = (path) => readFileSync(join(root, path), 'utf8');
const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const SERVICE_APPS = load('libs/platform/src').SERVICE_NAMES.map(
  (name) => load(`apps/${name}/src`)[`${name}App`],
);
const APPS = [load('apps/gateway/src').gatewayApp, ...SERVICE_APPS];

function migrations() {
  const { auditMigration, auditNamesMigration } = load('libs/platform/src/audit/audit.migration');
  return SERVICE_APPS.flatMap(({ name, migrations: own }) =>
    Object.entries({
      '0000-audit': auditMigration(name),
      '0000-audit-names': auditNamesMigration(name),
      ...own,
    }).map(([id, migration]) => {
      const work = JSON.stringify([migration.sql ?? migration, migration.indexes]);
      return `migration ${name} ${id} ${createHash('sha256').update(work).digest('hex')}`;
    }),
  );
}

function settings(schema, path = []) {
  const { shape } = schema.def.type === 'prefault' ? schema.unwrap() : schema;
  if (!shape) return [`setting ${path.join('__')}`];
  return Object.entries(shape).flatMap(([key, each]) => settings(each, [...path, key]));
}

function commands() {
  const main = join(root, 'dist/apps/monolith/src/main.js');
  const names = matches(readFileSync(main, 'utf8'), /\.command\('(\w+)'/g);
  return names.flatMap((name) => {
    const help = execFileSync(process.execPath, [main, name, '--help'], { encoding: 'utf8' });
    return [name, ...matches(help, /^ +(--[\w-]+)/gm).map((option) => `${name} ${option}`)];
  });
}

function exportsOf({ exports }) {
  return Object.entries(exports).flatMap(([entry, { types, default: file }]) => {
    if (!file) return [entry];
    const typeNames = matches(read(types), /export (?:type )?\{(.*?)\}/gs).flatMap((list) => list.split(','));
    const names = typeNames.map((name) => name.trim().split(' ').pop()).filter(Boolean);
    const values = Object.keys(require(join(root, file)));
    return [...names.map((name) => `${entry} type ${name}`), ...values.map((name) => `${entry} ${name}`)];
  });
}

const sources = ['apps', 'libs']
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => /(?<!\.spec)\.ts$/.test(file))
  .map(read)
  .join('\n');
const manifest = JSON.parse(read('package.json'));

const facts = [
  ...migrations(),
  ...settings(load('libs/platform/src').settingsSchema(APPS)),
  ...settings(load('libs/dev-stack/src').devSettingsSchema),
  ...commands().map((command) => `command ${command}`),
  ...Object.keys(manifest.scripts).map((script) => `script ${script}`),
  ...exportsOf(manifest).map((name) => `export ${name}`),
  ...matches(sources, /name: '(wallet_\w+)'/g).map((name) => `metric ${name}`),
];
console.log(facts.join('\n'));
