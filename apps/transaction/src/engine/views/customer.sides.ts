import { type Expression, sql, type SqlBool } from 'kysely';
import { hasTrait } from '../transaction.kinds';

/**
 * A part of one customer's transactions that an index has in the order of their ids. A list reads a page of each side
 * and merges them: with `or`, PostgreSQL would sort the customer's whole history.
 */
export interface Side {
  column: 'sender_customer_number' | 'receiver_customer_number';
  /** Constant SQL. */
  condition: string;
}

const IS_NOT_COMPLETED = "status <> 'Completed'";
/** Not all of it has gone into `Suspense`, and so some to or from the customer whom it names. */
const REACHES_THEM = 'abs(diverted_minor) is distinct from amount_minor';

/** What a customer sees: as the sender, and as the receiver, who learns of money only once it is theirs. */
export const ownSides = (): Side[] => [
  {
    column: 'sender_customer_number',
    condition: `(status = 'Completed' or not ${hasTrait('isDiscreet')}) and ${REACHES_THEM}`,
  },
  { column: 'receiver_customer_number', condition: `status = 'Completed' and ${REACHES_THEM}` },
];

/** What staff see of a customer. */
export const ALL_SIDES: Side[] = [
  { column: 'sender_customer_number', condition: 'true' },
  { column: 'receiver_customer_number', condition: "status = 'Completed'" },
  { column: 'receiver_customer_number', condition: IS_NOT_COMPLETED },
];

/** The sides that can have this status. PostgreSQL would read all of the other side to find that it has none. */
export function sidesWith(status: string | undefined, sides: Side[]): Side[] {
  return sides.filter(({ condition }) => status !== 'Completed' || condition !== IS_NOT_COMPLETED);
}

export function isOn({ column, condition }: Side, customerNumber: string): Expression<SqlBool> {
  return sql`(${sql.raw(column)} = ${customerNumber} and ${sql.raw(condition)})`;
}
