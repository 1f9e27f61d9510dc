export const secondOfficer =
  'alter table wallet.restrictions add needs_second_officer boolean not null default false';
