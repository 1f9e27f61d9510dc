import { bodyOf } from './back-office';
import type { Client } from './client';
import type { Product } from './product';

export const RATES = '/admin/transactions/rates';

export const rateTerms = (rate: string, marginBasisPoints = 0, nowMs = Date.now()) => ({
  rate,
  marginBasisPoints,
  validUntil: new Date(nowMs + 6 * 86_400_000).toISOString(),
});

/** Puts a rate in force, with a second officer if it needs one. */
export async function setRate({ admin, officer }: Product, currency: string, terms: object) {
  const { status } = await admin.put(`${RATES}/${currency}`, terms);
  if (status === 202) await officer.post(`${RATES}/${currency}/approve`).expect(200);
  else expect(status).toBe(200);
}

export const askQuote = (customer: Client, terms: object) =>
  customer.post('/transactions/exchanges/quote', { currency: 'USD', toCurrency: 'EUR', ...terms });
export const confirm = (customer: Client, { id }: { id: string }) =>
  customer.post('/transactions/exchanges', { quoteId: id });
export const exchange = async (customer: Client, terms: object) =>
  confirm(customer, await bodyOf(askQuote(customer, terms)));
