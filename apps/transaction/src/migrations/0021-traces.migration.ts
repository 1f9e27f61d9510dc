export const traces = 'alter table transaction.transactions add trace text';
