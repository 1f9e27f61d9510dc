export const transaction = {
  port: 7003,
  prefixes: ['transactions', 'payment-requests', 'admin/transactions'],
  calls: ['customer', 'fraud', 'wallet'],
  drivesTransfers: true,
  connections: { requests: 3, batches: 2 },
} as const;
