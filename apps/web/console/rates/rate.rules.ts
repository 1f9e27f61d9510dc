import { exponentOf, formatAmount } from '@app/money';
import { minorOf } from '../kit/shape.rules';

/** A rate has at most 12 decimal places, so each is a whole number of these. */
const PLACES = 12;
const ONE = 10n ** BigInt(PLACES);

function unitsOf(rate: string): bigint {
  const [whole = '', fraction = ''] = rate.split('.');
  return BigInt(whole + fraction.padEnd(PLACES, '0'));
}

/** The API's spelling of a typed rate. It takes only the locale's decimal `mark`, since "1,500" could be two rates. */
export function readRate(typed: string, mark: string): string | undefined {
  const [whole = '', fraction = '', ...more] = typed.trim().split(mark);
  const isRate = more.length === 0 && [whole, fraction].every((part) => /^\d{0,12}$/.test(part));
  if (!isRate || !/[1-9]/.test(typed)) return undefined;
  return fraction ? `${BigInt(whole)}.${fraction}` : `${BigInt(whole)}`;
}

/** The rate the other way round, cut off far beyond what is shown. */
export function inverseOf(rate: string): string {
  const units = ONE ** 3n / unitsOf(rate);
  return `${units / ONE ** 2n}.${String(units % ONE ** 2n).padStart(2 * PLACES, '0')}`;
}

/** How far `rate` is from `known`, in basis points. It is rounded away from zero, so that no move looks smaller. */
export function moveOf(known: string, rate: string): bigint {
  const under = unitsOf(known);
  const over = (unitsOf(rate) - under) * 10_000n;
  return (over + (over < 0n ? 1n - under : under - 1n)) / under;
}

/** An amount in `base`, at `rate` units of its currency for one of the base. Cut off towards zero. */
export function worthOf(
  amount: string,
  { currency, rate, base }: Record<'currency' | 'rate' | 'base', string>,
): string {
  const scaleOf = (code: string): bigint => 10n ** BigInt(exponentOf(code));
  return formatAmount((minorOf(amount) * scaleOf(base) * ONE) / (scaleOf(currency) * unitsOf(rate)), base);
}
