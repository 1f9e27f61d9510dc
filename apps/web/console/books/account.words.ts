/** The operator's own accounts, and what their balances mean. */
export const ACCOUNTS = {
  Settlement:
    'The money that should be at the bank, with a minus sign. Compare it with the bank’s statement.',
  Fees: 'What customers have paid in fees, less what was given back.',
  Suspense: 'Money at the bank that is nobody’s yet, less what the bank took that is nobody’s debt yet.',
  Adjustments: 'What adjustments have taken from customers, less what they have given them.',
  OwnFunds: 'What the operator has taken out of the bank or paid in charges, less what it has paid in.',
  Exchange: 'The operator’s position: what customers have sold of this currency, less what they have bought.',
};

export type Account = keyof typeof ACCOUNTS;

export function isAccount(name: string): name is Account {
  return Object.hasOwn(ACCOUNTS, name);
}
