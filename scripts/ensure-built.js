// Installs and builds what is missing. It is JavaScript because it runs before there is a compiler.
const { spawnSync } = require('node:child_process');
const { existsSync, readdirSync, statSync, utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const INSTALLED = join(root, 'node_modules/.package-lock.json');
const BUILT = join(root, 'dist/.built');
const NEST = join(root, 'node_modules/@nestjs/cli/bin/nest.js');

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, args) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  if (existsSync(NEST) && changedAt(INSTALLED) >= changedAt(join(root, 'package-lock.json'))) return;
  console.error('Installing dependencies...');
  const how = existsSync(INSTALLED) ? ['install', '--no-save'] : ['ci'];
  run('npm', [...how, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  utimesSync(INSTALLED, new Date(), new Date());
}

function build() {
  const sources = ['apps', 'libs', 'bench', 'examples']
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.spec.ts'));
  const builtAt = changedAt(BUILT);
  if ([...sources, 'tsconfig.json'].every((file) => changedAt(join(root, file)) <= builtAt)) return;
  console.error('Building...');
  const startedAt = new Date();
  run(process.execPath, [NEST, 'build', 'monolith']);
  writeFileSync(BUILT, '');
  utimesSync(BUILT, startedAt, startedAt);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Wallet Framework needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}
install();
build();
