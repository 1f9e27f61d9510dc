export { formatAmount, MAX_AMOUNT_MINOR, parseAmount, parseAmountOrZero } from './amount.rules';
export { currenciesByExponent, exponentOf, isCurrency, successorOf } from './currency.table';
export { digitsOf, withAsciiDigits } from './digit.rules';
export { ALL_BASIS_POINTS, feeOf, mostPayable } from './fee.rules';
