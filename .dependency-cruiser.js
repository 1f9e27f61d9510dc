// Module boundaries. The patterns capture folder names, so a new app or lib is covered without an edit.
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('imports-resolve', {}, { couldNotResolve: true }),
    rule(
      'only-the-monolith-imports-apps',
      { path: '^apps/([^/]+)/', pathNot: '^apps/monolith/' },
      { path: '^apps/', pathNot: '^apps/$1/' },
    ),
    rule('libs-import-no-app', { path: '^libs/' }, { path: '^apps/' }),
    rule(
      'enter-through-the-index',
      { path: '^((?:apps|libs)/[^/]+)/' },
      { path: '^(apps|libs)/', pathNot: ['^$1/', '^[^/]+/[^/]+/src/index\\.ts$'] },
    ),
    rule(
      'pages-meet-only-in-shared',
      { path: '^apps/web/(app|console|shared)/' },
      { path: '^apps/web/', pathNot: ['^apps/web/$1/', '^apps/web/shared/index\\.ts$'] },
    ),
    rule('pages-take-only-money-from-libs', { path: '^apps/web/' }, { path: '^libs/(?!money/)' }),
    rule('the-server-imports-no-page', { pathNot: '^apps/web/' }, { path: '^apps/web/' }),
    rule('libs-need-no-dev-stack', { path: '^libs/(?!dev-stack/)' }, { path: '^libs/dev-stack/' }),
    rule('security-stands-alone', { path: '^libs/security/' }, { path: '^libs/(?!security/)' }),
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
