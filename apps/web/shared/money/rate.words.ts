import { browserLocale } from '../display/browser.locale';

/** "1 USD = 0.891 EUR". Intl is given the decimal string itself, so it only rounds to `digits`. */
export function formatRate(currency: string, rate: string, toCurrency: string, digits = 6): string {
  const format = new Intl.NumberFormat(browserLocale(), { maximumSignificantDigits: digits });
  return `1\u00a0${currency} = ${format.format(rate as `${number}`)}\u00a0${toCurrency}`;
}
