export { formatAmount, MAX_AMOUNT_MINOR, parseAmount } from './amount.rules';
export { isCurrency } from './currency.table';
