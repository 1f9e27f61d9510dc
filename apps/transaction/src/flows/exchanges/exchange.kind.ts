import { defineKind } from '../../engine/transaction.kinds';
import { credit, debit, secondCurrencyLegs } from '../../engine/transaction.legs';

/** Between two wallets of one customer, who is its sender. Its amounts are its quote's, and so no retry prices it again. */
export const EXCHANGE = defineKind({
  name: 'Exchange',
  type: 'Exchange',
  legs: (intent) => [
    { ...debit(intent), unlessInDebt: true },
    credit(intent),
    ...secondCurrencyLegs(intent, intent.senderId, 1n),
  ],
  terms: ['quoteId'],
  isCustomersOwn: true,
  judgedAs: 'Exchange',
  isCapped: true,
  isBinding: true,
  expires: true,
});
