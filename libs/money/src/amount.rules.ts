import { exponentOf } from './currency.table';

export const MAX_AMOUNT_MINOR = 10n ** 14n;

const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;

export type ParsedAmount =
  | { amountMinor: bigint; problem?: never }
  | { problem: string; code: string; values?: Record<string, string | number> };

/** Reads a positive amount exactly, as an integer of the currency's minor unit. It never rounds. */
export function parseAmount(input: string | number, currency: string): ParsedAmount {
  const exponent = exponentOf(currency);
  const text = typeof input === 'number' ? spell(input) : input.trim();
  if (text.includes(',')) {
    return {
      code: 'has_comma',
      problem: 'must not contain a comma: write a decimal point and no thousands separator',
    };
  }
  const [, sign, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  if (whole === undefined)
    return { code: 'not_an_amount', problem: 'must be a decimal number, such as "12.50"' };
  if (!/[1-9]/.test(text)) return { code: 'zero', problem: 'must be more than zero' };
  if (sign === '-') return { code: 'negative', problem: 'must not be negative' };
  if (/[1-9]/.test(fraction.slice(exponent))) {
    const problem = `has digits below the minor unit: ${currency} has ${exponent} decimal places`;
    return { code: 'too_many_decimals', problem, values: { currency, places: exponent } };
  }
  const amountMinor = BigInt(whole + fraction.slice(0, exponent).padEnd(exponent, '0'));
  if (amountMinor <= MAX_AMOUNT_MINOR) return { amountMinor };
  const max = formatAmount(MAX_AMOUNT_MINOR, currency);
  return {
    code: 'too_large',
    problem: `is too large: the most is ${max} ${currency}`,
    values: { max, currency },
  };
}

/** For a limit or a price, which may be nothing. */
export function parseAmountOrZero(input: string | number, currency: string): ParsedAmount {
  return /^0+(?:\.0+)?$/.test(String(input).trim()) ? { amountMinor: 0n } : parseAmount(input, currency);
}

export function formatAmount(amountMinor: bigint, currency: string): string {
  const exponent = exponentOf(currency);
  const sign = amountMinor < 0n ? '-' : '';
  const digits = (sign ? -amountMinor : amountMinor).toString().padStart(exponent + 1, '0');
  return exponent === 0 ? sign + digits : `${sign}${digits.slice(0, -exponent)}.${digits.slice(-exponent)}`;
}

/** A number's shortest exact spelling, with the exponent that JavaScript gives the very large and small written out. */
function spell(number: number): string {
  const [, sign = '', first = '', rest = '', power] =
    /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(String(number)) ?? [];
  if (power === undefined) return String(number);
  const places = Number(power);
  return (
    sign + (places < 0 ? `0.${'0'.repeat(-places - 1)}${first}${rest}` : first + rest.padEnd(places, '0'))
  );
}
