export const customer = {
  port: 7001,
  prefixes: ['customers', 'admin/customers', 'auth/password-reset', 'auth/verification-email'],
  calls: ['wallet', 'transaction', 'fraud', 'events', 'bank'],
  managesLogins: true,
  connections: { requests: 2, batches: 1, locks: 3 },
} as const;
