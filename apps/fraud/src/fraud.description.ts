export const fraud = {
  port: 7002,
  prefixes: ['frauds', 'admin/fraud'],
  calls: ['customer'],
  connections: { requests: 1, batches: 2 },
} as const;
