const STATEMENT = { maxMegabytes: 50, timeoutSeconds: 300 };

export const bank = {
  port: 7006,
  // `Bank__Url` is the example adapter's, and the two may share an environment.
  section: 'Banking',
  prefixes: ['bank', 'admin/bank'],
  uploads: {
    'admin/bank/accounts/:id/statements': STATEMENT,
    'internal/bank/accounts/:id/statements': STATEMENT,
  },
  calls: ['customer', 'transaction', 'wallet'],
  isOptional: true,
  connections: { requests: 2, batches: 1, locks: 1 },
} as const;
