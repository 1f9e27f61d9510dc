import { ApiProblem, formatMoney, problemWords, t, wordsFor } from '../../shared';

type Amounts = Record<'amount' | 'currency' | 'toAmount' | 'toCurrency', string>;

/** "$100.00 for €89.10" */
export function amountsWords({ amount, currency, toAmount, toCurrency }: Amounts): string {
  return t('exchange.amountForToAmount', {
    amount: formatMoney(amount, currency),
    toAmount: formatMoney(toAmount, toCurrency),
  });
}

/** Some codes mean something else for an exchange than for a payment. */
export function exchangeProblemWords(error: unknown): string {
  return (error instanceof ApiProblem && wordsFor(`exchangeError.${error.code}`)) || problemWords(error);
}
