export const preferences = `
  alter table customer.customers add language text, add time_zone text;`;
