export { formatAmount, MAX_AMOUNT_MINOR, parseAmount } from './amount.rules';
export { currenciesByExponent, isCurrency } from './currency.table';
