export const events = {
  port: 7005,
  prefixes: ['events', 'admin/events', 'admin/webhooks'],
  calls: ['customer', 'transaction', 'wallet'],
  isOptional: true,
  connections: { requests: 2, batches: 1 },
} as const;
