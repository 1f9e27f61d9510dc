/** A correction that format 1 ran beside may have lost the mark by which the worker finds it. */
export const oneVersion = `
  drop function customer.refuse_release cascade;
  update customer.customers set unfinished_since = now() where correction is not null and unfinished_since is null`;
