const swc = {
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    // Resolved here and not by a module name mapper, which Jest does not apply to set-up files.
    baseUrl: __dirname,
    paths: { '@app/*': ['libs/*/src/index.ts'] },
  },
};

const project = (displayName, folders, more = {}) => ({
  displayName,
  transform: { '\\.ts$': ['@swc/jest', swc] },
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
  projects: [
    project('unit', ['apps', 'libs']),
    project('integration', ['test/integration']),
    project('package', ['test/package']),
    project('browser', ['test/browser']),
    project('faults', ['test/faults']),
    project('fuzz', ['test/fuzz']),
    onProduct('monolith', ['test/e2e']),
    onProduct('split', ['test/e2e']),
    onProduct('fraud-out', ['test/e2e']),
    {
      ...onProduct('stack', ['test/e2e', 'test/identity-contract', 'test/stack']),
      testEnvironment: '<rootDir>/test/harness/setup/stack.environment.ts',
    },
  ],
};
