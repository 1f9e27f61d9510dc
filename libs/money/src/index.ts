export { formatAmount, MAX_AMOUNT_MINOR, parseAmount, parseAmountOrZero } from './amount.rules';
export { currenciesByExponent, exponentOf, isCurrency } from './currency.table';
export { ALL_BASIS_POINTS, feeOf, mostPayable } from './fee.rules';
