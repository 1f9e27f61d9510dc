// Installs and builds what is missing. It is JavaScript because it runs before there is a compiler.
const { spawnSync } = require('node:child_process');
const { existsSync, utimesSync } = require('node:fs');
const { join } = require('node:path');
const { changedAt, staleParts } = require('./stale-parts');

const root = join(__dirname, '..');
const INSTALLED = join(root, 'node_modules/.package-lock.json');
const NEST = join(root, 'node_modules/@nestjs/cli/bin/nest.js');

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
  const stale = staleParts();
  if (stale.length === 0) return;
  console.error('Building...');
  run(process.execPath, [join(__dirname, 'build.js'), ...stale]);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Wallet Framework needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}
install();
build();
