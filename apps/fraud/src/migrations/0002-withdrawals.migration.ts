export const withdrawals = `alter table fraud.rules add applies_to text[] not null default '{Transfer}'`;
