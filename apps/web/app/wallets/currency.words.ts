import { browserLocale, pageLanguage } from '../../shared';

export function currencyName(currency: string): string {
  return new Intl.DisplayNames(pageLanguage(), { type: 'currency' }).of(currency) ?? currency;
}

export function currencyOption(currency: string): { value: string; label: string } {
  return { value: currency, label: `${currency} · ${currencyName(currency)}` };
}

export function currencySign(currency: string): string {
  const format = new Intl.NumberFormat(browserLocale(), {
    style: 'currency',
    currency,
    currencyDisplay: 'narrowSymbol',
  });
  return format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? currency;
}
