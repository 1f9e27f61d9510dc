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
  '\\.ts$|/any-ascii/.+\\.js$': ['@swc/jest', swc('^[^.]|libs/')],
});

const project = (displayName, folders, more = {}) => ({
  displayName,
  transform: transform(),
  // It is an ES module, which Node can require and Jest cannot.
  transformIgnorePatterns: ['/node_modules/(?!any-ascii/)'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.wallet-dev/'],
  testMatch: folders.map((folder) => `<rootDir>/${folder}/**/*.spec.ts`),
  ...more,
});

/**
 * The monolith runs every end-to-end file. Another set-up runs only those whose result it can change, unless
 * TEST_MATRIX is `all`.
 */
const RUN_AGAIN = {
  // Each contract's calls over HTTP, and the gateway as a proxy.
  split:
    'access-table|accounts|audit|corrections|encodings|events|exchanges|leaving|monitoring|openapi|paths|payouts|privacy|problems|reports|reviews|statements|transfers|uploads|velocity',
  // A process that reaches some modules within itself and one over HTTP.
  'fraud-out': 'openapi|reviews|transfers',
  // Locks, times, numbers and text under a server's other defaults.
  hosted: 'accounting|books|events|idempotency|input|ledger-integrity|paging|races|statements|velocity',
  // What leans on Keycloak, Vault or Redis.
  stack: 'access-table|accounts|auth|browser-sessions|customers|encodings|privacy|reports',
};

/** A project in which each worker has a running product. */
const onProduct = (name, folders) =>
  project(name, folders, {
    testPathIgnorePatterns: [
      '<rootDir>/test/stack/alone/',
      ...(RUN_AGAIN[name] && process.env.TEST_MATRIX !== 'all'
        ? [`/test/e2e/(?!(${RUN_AGAIN[name]})\\.)`]
        : []),
    ],
    globals: { PRODUCT: name },
    globalSetup: `<rootDir>/test/harness/setup/${name}.setup.ts`,
    globalTeardown: '<rootDir>/test/harness/setup/shared.products.ts',
  });

module.exports = {
  testTimeout: 120_000,

  // However few files ran, their failures are repeated at the end.
  reporters: [['default', { summaryThreshold: 0 }]],
  projects: [
    project('unit', ['apps', 'libs', 'test/bank']),
    project('integration', ['test/integration'], { testPathIgnorePatterns: ['/test/integration/modules/'] }),
    project('modules', ['test/integration/modules']),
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
      testEnvironment: '<rootDir>/test/harness/setup/stack.environment.ts',
      // The set-up's stack runs these later, when Jest no longer compiles for it.
      transform: transform('provisioning/|dev-stack/src/mail/'),
    },
  ],
};
