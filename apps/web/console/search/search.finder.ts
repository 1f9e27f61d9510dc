import { api, ApiProblem, unwrap } from '../../shared';
import { type Customer, findCustomer } from '../customers/customer.queries';
import { isId } from '../kit';
import type { Transaction } from '../transactions/transaction.rules';
import type { Wallet } from '../wallets/wallet.columns';

export const MAX_FOUND = 20;
const MAX_NAME_LENGTH = 254;

export interface Found {
  customers: Customer[];
  wallets: Wallet[];
  transactions: Transaction[];
}

const itemsOf = async <Item>(sent: Parameters<typeof unwrap<{ items: Item[] }>>[0]): Promise<Item[]> =>
  (await unwrap(sent)).items;

async function customersLike(text: string, mayBrowse: boolean): Promise<Customer[]> {
  const exact = await findCustomer(text);
  if (exact) return [exact];
  if (/^[^\s@]+@[^\s@]+\.[^\s@.]{2,}$/.test(text)) {
    const found = await itemsOf<Customer>(
      api.GET('/api/v1/customers', { params: { query: { email: text } } }),
    ).catch(noneIfMalformed);
    if (found.length > 0) return found;
  }
  if (!mayBrowse || text.length > MAX_NAME_LENGTH) return [];
  return itemsOf(api.GET('/api/v1/admin/customers', { params: { query: { q: text, limit: MAX_FOUND } } }));
}

/** What only looks like an email is nobody's. */
function noneIfMalformed(error: unknown): [] {
  if (error instanceof ApiProblem && error.status === 400) return [];
  throw error;
}

/** Tries a text as all that it could be. A reference can have any shape, also that of an id or a number. */
export async function find(text: string, mayBrowse: boolean): Promise<Found> {
  const transactionsWith = (query: object): Promise<Transaction[]> =>
    itemsOf(api.GET('/api/v1/admin/transactions', { params: { query: { ...query, limit: MAX_FOUND } } }));
  const [customers, wallets, byId, byReference] = await Promise.all([
    customersLike(text, mayBrowse),
    isId(text) ? itemsOf<Wallet>(api.GET('/api/v1/admin/wallets', { params: { query: { id: text } } })) : [],
    isId(text) ? transactionsWith({ id: text }) : [],
    transactionsWith({ reference: text }),
  ]);
  // A bank may give a withdrawal its own id as the reference.
  const transactions = [...byId, ...byReference.filter(({ id }) => id !== byId[0]?.id)];
  return { customers, wallets, transactions };
}
