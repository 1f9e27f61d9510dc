import { randomInt } from 'node:crypto';
import { bodyOf } from './back-office';
import type { Product } from './product';

/** A bank account that neither takes top-ups nor pays out, so any number of them can share a product. */
export function spareBankAccount(product: Product, more: object = {}) {
  const account = {
    name: 'Spare',
    currency: 'KWD',
    holderName: 'Example Wallet Ltd',
    accountNumber: String(randomInt(2 ** 47)),
    openingDate: '2020-01-01',
    openingBalance: '0',
    takesTopUps: false,
    paysOut: false,
    csv: { date: 'Date', amount: 'Amount', texts: ['Text'], balance: 'Balance' },
  };
  return bodyOf(product.admin.post('/admin/bank/accounts', { ...account, ...more }), 201);
}
