// Builds the server and the pages side by side: all of it, or those of `server`, `console` and `app` that are named.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');

/** Leaves a stamp for each part, by which `ensure-built.js` knows what is up to date. */
async function build(parts, args) {
  const startedAt = new Date();
  const [status] = await once(spawn(process.execPath, args, { cwd: root, stdio: 'inherit' }), 'exit');
  if (status !== 0) return void (process.exitCode = status ?? 1);
  for (const part of parts) {
    const stamp = join(root, `dist/.built-${part}`);
    writeFileSync(stamp, '');
    utimesSync(stamp, startedAt, startedAt);
  }
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : ['server', 'console', 'app'];
const pages = parts.filter((part) => part !== 'server');
if (parts.includes('server'))
  build(['server'], ['node_modules/@nestjs/cli/bin/nest.js', 'build', 'monolith']);
if (pages.length > 0) build(pages, ['scripts/build-web.js', ...pages]);
