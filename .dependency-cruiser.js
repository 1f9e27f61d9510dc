// Module boundaries. The patterns capture folder names, so a new app or lib is covered without an edit.
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

/**
 * The folders and files in a `src`, from its top layer down. Each may import only from the lines below its own,
 * types included. A new folder or file needs a place here.
 */
const LAYERS = {
  'apps/transaction': [
    ['index.ts', 'main.ts'],
    ['transaction.module.ts'],
    [
      'banking',
      'internal-transaction.controller.ts',
      'migrations',
      'transaction-contract.service.ts',
      'transaction.description.ts',
    ],
    ['flows', 'reading'],
    ['engine'],
  ],
  'libs/platform': [
    ['index.ts'],
    ['process'],
    ['audit', 'outbox'],
    ['http', 'seals'],
    ['monitoring', 'service.table.ts'],
    ['database', 'openapi'],
    ['batcher.ts', 'input', 'periodic.worker.ts', 'turns.ts'],
    [
      'brand.settings.ts',
      'errors',
      'kept-for.ts',
      'message.catalogue.ts',
      'plugin.list.ts',
      'smtp.rules.ts',
      'teardown.ts',
      'tracing',
    ],
  ],
  'libs/security': [
    ['index.ts', 'testing.ts'],
    ['security.module.ts'],
    ['security.starter.ts', 'service-tokens'],
    ['guards', 'security.options.ts', 'security.ts'],
    ['tokens'],
    ['revocation', 'transports'],
    ['redis.connection.ts'],
    ['context', 'policies', 'settings'],
    ['caller.mapper.ts', 'redis.rules.ts', 'security.errors.ts'],
    [
      'cool-down.ts',
      'error.message.ts',
      'on-demand.ts',
      'sealed.text.ts',
      'single-flight.ts',
      'text.decoder.ts',
    ],
  ],
};

/** Every process knows of every module, through the few facts that each gives of itself. */
const TABLE = '^libs/platform/src/service\\.table\\.ts$';
const DESCRIPTION = '^apps/[^/]+/src/[^/]+\\.description\\.ts$';

/** The root export takes these two, and not the fraud module's index, which takes up the plugins as it loads. */
const ROOT_EXPORT = '^apps/monolith/src/(index|config\\.definition)\\.ts$';
const RULE_KINDS = '^apps/fraud/src/kinds/kind\\.(definition|fields)\\.ts$';

const rule = (name, from, to) => ({ name, severity: 'error', from, to });

function layerRules([lib, layers]) {
  const unlisted = readdirSync(join(__dirname, lib, 'src')).find(
    (name) => !/^\.|\.spec\.ts$/.test(name) && !layers.flat().includes(name),
  );
  if (unlisted) throw new Error(`Give ${lib}/src/${unlisted} a place in LAYERS, in .dependency-cruiser.js`);

  const pathOf = (name) => `^${lib}/src/${name}(/|$)`;
  return layers.flatMap((layer, index) =>
    layer.map((name) =>
      rule(
        'import-only-from-lower-layers',
        { path: pathOf(name) },
        { path: `^${lib}/`, pathNot: [name, ...layers.slice(index + 1).flat()].map(pathOf) },
      ),
    ),
  );
}

module.exports = {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('imports-resolve', {}, { couldNotResolve: true }),
    rule(
      'only-the-monolith-imports-apps',
      { path: '^apps/([^/]+)/', pathNot: '^apps/monolith/' },
      { path: '^apps/', pathNot: '^apps/$1/' },
    ),
    rule('libs-import-no-app', { path: '^libs/', pathNot: TABLE }, { path: '^apps/' }),
    rule('the-table-takes-only-descriptions', { path: TABLE }, { path: '^apps/', pathNot: DESCRIPTION }),
    rule('descriptions-import-nothing', { path: DESCRIPTION }, {}),
    rule(
      'no-flow-imports-another',
      { path: '^(apps/transaction/src/flows)/([^/]+)/' },
      { path: '^$1/', pathNot: '^$1/$2/' },
    ),
    rule(
      'enter-through-the-index',
      { path: '^((?:apps|libs)/[^/]+)/', pathNot: [TABLE, ROOT_EXPORT] },
      { path: '^(apps|libs)/', pathNot: ['^$1/', '^[^/]+/[^/]+/src/index\\.ts$'] },
    ),
    rule(
      'the-root-export-loads-no-app',
      { path: ROOT_EXPORT },
      { path: '^apps/', pathNot: [ROOT_EXPORT, RULE_KINDS] },
    ),
    rule(
      'pages-meet-only-in-shared',
      { path: '^apps/web/(app|console|shared)/' },
      { path: '^apps/web/', pathNot: ['^apps/web/$1/', '^apps/web/shared/index\\.ts$'] },
    ),
    rule('pages-take-only-money-from-libs', { path: '^apps/web/' }, { path: '^libs/(?!money/)' }),
    rule('the-server-imports-no-page', { pathNot: '^apps/web/' }, { path: '^apps/web/' }),
    rule('libs-need-no-dev-stack', { path: '^libs/(?!dev-stack/)' }, { path: '^libs/dev-stack/' }),
    // So that a process in production loads neither. An app takes them with `import()`, once it knows that it needs them.
    rule(
      'apps-load-dev-stack-and-provisioning-on-demand',
      { path: '^apps/' },
      { path: '^libs/(dev-stack|provisioning)/', dependencyTypesNot: ['dynamic-import', 'type-only'] },
    ),
    rule(
      'only-dev-stack-needs-provisioning',
      { path: '^libs/(?!dev-stack/|provisioning/)' },
      { path: '^libs/provisioning/' },
    ),
    rule('security-stands-alone', { path: '^libs/security/' }, { path: '^libs/(?!security/)' }),
    ...Object.entries(LAYERS).flatMap(layerRules),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.spec\\.ts$' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['require', 'import', 'node', 'default'],
    },
  },
};
