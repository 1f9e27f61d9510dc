// Builds the server and the pages side by side: all of it, or those of `server`, `console` and `app` that are named.
// With `--stale` it builds only what is out of date: npm runs `prepare` twice when it installs from a git URL.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { utimesSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { staleParts } = require('./stale-parts');

const root = join(__dirname, '..');
/** Compilers make many short-lived objects. With more room for those, V8 stops less often to collect them. */
const ROOMY_HEAP = '--max-semi-space-size=64';

/** Leaves a stamp for each part, by which `stale-parts.js` knows what is up to date. */
async function build(parts, args) {
  const startedAt = new Date();
  const compiler = spawn(process.execPath, [ROOMY_HEAP, ...args], { cwd: root, stdio: 'inherit' });
  const [status] = await once(compiler, 'exit');
  if (status !== 0) return void (process.exitCode = status ?? 1);
  for (const part of parts) {
    const stamp = join(root, `dist/.built-${part}`);
    writeFileSync(stamp, '');
    utimesSync(stamp, startedAt, startedAt);
  }
}

const named = process.argv.length > 2 ? process.argv.slice(2) : ['server', 'console', 'app'];
const parts = named.includes('--stale') ? staleParts() : named;
const pages = parts.filter((part) => part !== 'server');
if (parts.includes('server'))
  build(['server'], ['node_modules/@nestjs/cli/bin/nest.js', 'build', 'monolith']);
if (pages.length > 0) build(pages, ['scripts/build-web.js', ...pages]);
