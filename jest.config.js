/** Imports that match `lazy` are loaded on first use. */
const swc = (lazy) => ({
  module: { type: 'commonjs', lazy: { patterns: [lazy] } },
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    // Resolved here and not by a module name mapper, which Jest does not apply to set-up files.
    baseUrl: __dirname,
    paths: { '@app/*': ['libs/*/src/index.ts'] },
  },
});

/**
 * A test that needs one name of a lib would otherwise load all of Nest, anew for each file. Tests' own helpers
 * register hooks, and so are loaded at once. So is what `eager` matches, below `apps` and `libs`.
 */
const transform = (eager = '$') => ({
  [`/(?:apps|libs)/(?!${eager})[^/]+/src/.+\\.ts$`]: ['@swc/jest', swc('.')],
  '\\.ts$': ['@swc/jest', swc('^[^.]|libs/')],
});

const project = (displayName, folders, more = {}) => ({
  displayName,
  transform: transform(),
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.wallet-dev/'],
  testMatch: folders.map((folder) => `<rootDir>/${folder}/**/*.spec.ts`),
  ...more,
});

/** A project whose files share one running product. */
const onProduct = (name, folders) =>
  project(name, folders, {
    globals: { PRODUCT: name },
    globalSetup: `<rootDir>/test/harness/setup/${name}.setup.ts`,
    globalTeardown: '<rootDir>/test/harness/setup/shared.products.ts',
  });

module.exports = {
  testTimeout: 120_000,
  testSequencer: '<rootDir>/test/harness/setup/mixing.sequencer.js',
  // However few files ran, their failures are repeated at the end.
  reporters: [['default', { summaryThreshold: 0 }], '<rootDir>/test/harness/setup/idle-products.reporter.js'],
  projects: [
    project('unit', ['apps', 'libs']),
    project('integration', ['test/integration']),
    project('package', ['test/package']),
    project('browser', ['test/browser']),
    project('faults', ['test/faults']),
    project('fuzz', ['test/fuzz']),
    project('servers', ['test/servers']),
    project('library', ['test/library']),
    project('clients', ['test/clients']),
    project('upgrade', ['test/upgrade']),
    project('stack-alone', ['test/stack/alone', 'test/identity-contract']),
    onProduct('monolith', ['test/e2e']),
    onProduct('split', ['test/e2e']),
    onProduct('fraud-out', ['test/e2e']),
    onProduct('hosted', ['test/e2e']),
    {
      ...onProduct('stack', ['test/e2e', 'test/stack']),
      testPathIgnorePatterns: ['<rootDir>/test/stack/alone/'],
      testEnvironment: '<rootDir>/test/harness/setup/stack.environment.ts',
      // The set-up's stack runs these later, when Jest no longer compiles for it.
      transform: transform('provisioning/|dev-stack/src/mail/'),
    },
  ],
};
