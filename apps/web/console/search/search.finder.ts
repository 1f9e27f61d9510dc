import { api, ApiProblem, unwrap } from '../../shared';
import { type Customer, findCustomer } from '../customers/customer.queries';
import { isId, isShortId } from '../kit';
import { searchTransactions } from '../transactions/transaction.queries';
import type { Transaction } from '../transactions/transaction.rules';
import type { Wallet } from '../wallets/wallet.columns';
import { findWallet } from '../wallets/wallet.queries';

export const MAX_FOUND = 20;
const MAX_NAME_LENGTH = 254;

export interface Found {
  customers: Customer[];
  wallets: Wallet[];
  transactions: Transaction[];
}

async function customerWithEmail(email: string): Promise<Customer | undefined> {
  if (!/^[^\s@]+@[^\s@]+\.[^\s@.]{2,}$/.test(email)) return undefined;
  try {
    return (await unwrap(api.GET('/api/v1/customers', { params: { query: { email } } }))).items[0];
  } catch (error) {
    // What only looks like an email is nobody's.
    if (error instanceof ApiProblem && error.status === 400) return undefined;
    throw error;
  }
}

async function customersLike(text: string, mayBrowse: boolean): Promise<Customer[]> {
  const exact = (await findCustomer(text)) ?? (await customerWithEmail(text));
  if (exact) return [exact];
  if (!mayBrowse || text.length > MAX_NAME_LENGTH) return [];
  const query = { q: text, limit: MAX_FOUND };
  return (await unwrap(api.GET('/api/v1/admin/customers', { params: { query } }))).items;
}

/** Tries a text as all that it could be. A reference can have any shape, also that of an id or a number. */
export async function find(text: string, mayBrowse: boolean): Promise<Found> {
  const [customers, wallet, named, { items }] = await Promise.all([
    customersLike(text, mayBrowse),
    findWallet(text),
    isId(text) || isShortId(text)
      ? searchTransactions({ [isId(text) ? 'id' : 'shortId']: text })
      : { items: [] },
    searchTransactions({ reference: text, limit: MAX_FOUND }),
  ]);
  // A bank may give a withdrawal its own id as the reference.
  const transactions = [...new Map([...named.items, ...items].map((each) => [each.id, each])).values()];
  return { customers, wallets: wallet ? [wallet] : [], transactions };
}
