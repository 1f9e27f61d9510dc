export const wallet = {
  port: 7004,
  prefixes: ['wallets', 'admin/wallets'],
  calls: [],
  connections: { requests: 3, batches: 2, scans: 1 },
} as const;
