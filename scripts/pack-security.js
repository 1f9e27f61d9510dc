// Packs libs/security as a package of its own, into the folder that the first argument names, or else this project's.
require('./ensure-built');
const { execFileSync } = require('node:child_process');
const { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { version, license, engines, dependencies, peerDependencies } = require('../package.json');

const root = join(__dirname, '..');

const NEEDED = [
  ...[
    'axios',
    'cache-manager',
    'cache-manager-redis-yet',
    'dotenv',
    'fastest-levenshtein',
    'jsonwebtoken',
    'jwks-rsa',
  ],
  ...['lru-cache', 'node-vault', 'passport', 'passport-jwt', 'redis', 'zod'],
];

// Its version 11 does not admit Nest 12 as a peer, and its version 12 is an ES module, which the Jest of a Nest 11
// application cannot load. Version 11 works with both, so the tarball has a copy whose manifest says so.
const BUNDLED = '@nestjs/passport';

const NEST = '^11.1.0 || ^12.0.0';
const OPTIONAL_PEERS = {
  '@nestjs/axios': '^4.0.0 || ^12.0.0',
  '@nestjs/config': '^4.0.0 || ^12.0.0',
  '@nestjs/graphql': '^13.0.0 || ^14.0.0',
  '@nestjs/swagger': '^11.0.0 || ^12.0.0',
  '@nestjs/websockets': NEST,
};

const entry = (name) => ({ types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` });
const ranges = { ...dependencies, ...peerDependencies };

const manifest = {
  name: '@wallet-framework/security',
  version,
  description: 'Keycloak tokens and policies for NestJS, on HTTP, GraphQL and WebSockets',
  keywords: ['nestjs', 'keycloak', 'jwt', 'authorization', 'vault'],
  license,
  engines,
  main: './dist/index.js',
  types: './dist/index.d.ts',
  exports: { '.': entry('index'), './testing': entry('testing'), './package.json': './package.json' },
  typesVersions: { '*': { testing: ['./dist/testing.d.ts'] } },
  dependencies: Object.fromEntries([BUNDLED, ...NEEDED].map((name) => [name, ranges[name]])),
  bundleDependencies: [BUNDLED],
  peerDependencies: {
    '@nestjs/common': NEST,
    '@nestjs/core': NEST,
    'reflect-metadata': ranges['reflect-metadata'],
    rxjs: ranges.rxjs,
    ...OPTIONAL_PEERS,
  },
  peerDependenciesMeta: Object.fromEntries(
    Object.keys(OPTIONAL_PEERS).map((name) => [name, { optional: true }]),
  ),
};

const stage = mkdtempSync(join(tmpdir(), 'wallet-security-'));
try {
  const copy = (from, to) => cpSync(join(root, from), join(stage, to), { recursive: true });
  // By the sources, since dist may still hold what was built from a file that is gone.
  const sources = readdirSync(join(root, 'libs/security/src'), { recursive: true });
  for (const source of sources.filter((file) => /(?<!\.spec)\.ts$/.test(file))) {
    for (const built of ['.js', '.d.ts'].map((ending) => source.replace(/\.ts$/, ending)))
      copy(join('dist/libs/security/src', built), join('dist', built));
  }
  copy('libs/security/README.md', 'README.md');
  copy('LICENSE', 'LICENSE');
  copy(`node_modules/${BUNDLED}`, `node_modules/${BUNDLED}`);
  const write = (folder, content) =>
    writeFileSync(join(stage, folder, 'package.json'), `${JSON.stringify(content, null, 2)}\n`);
  const bundled = require(`${BUNDLED}/package.json`);
  write(`node_modules/${BUNDLED}`, {
    ...bundled,
    peerDependencies: { ...bundled.peerDependencies, '@nestjs/common': NEST },
  });
  write('.', manifest);

  const destination = resolve(process.argv[2] ?? root);
  const name = execFileSync('npm', ['pack', stage, '--loglevel=error', '--pack-destination', destination], {
    cwd: stage,
  });
  console.log(join(destination, name.toString().trim()));
} finally {
  rmSync(stage, { recursive: true });
}
