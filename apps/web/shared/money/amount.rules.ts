import {
  withAsciiDigits,
  exponentOf,
  formatAmount,
  isCurrency,
  MAX_AMOUNT_MINOR,
  parseAmountOrZero,
} from '@app/money';
import { browserLocale } from '../display/browser.locale';
import { t } from '../words/message.list';

/** `amount` is as the API takes it. `choices` are the amounts that the person may have meant. */
export type Reading =
  | { amount: string; problem?: never; choices?: never }
  | { amount?: never; problem: string; choices: string[] };

interface Options {
  /** For a limit or a price. */
  allowZero?: boolean;
  locale?: string;
}

/** One way to understand what was typed. */
interface Decimal {
  whole: string;
  fraction: string;
  groupMark: string | undefined;
}

/** In threes, or as in India: 12,34,567. */
const GROUPED = /^[1-9]\d{0,2}([., ])(?:\d{3}\1)*\d{3}$|^[1-9]\d?([., ])(?:\d{2}\2)+\d{3}$/;

/** Leaves ASCII digits, and a point, a comma or a space for each separator. */
function plain(text: string): string {
  return withAsciiDigits(text)
    .replace(/\p{Cf}/gu, '')
    .replaceAll('٫', '.')
    .replace(/[\s'’٬]/g, ' ');
}

function marksOf(locale: string): { decimal: string; group: string } {
  const parts = new Intl.NumberFormat(locale).formatToParts(1234567.5);
  const mark = (type: string): string => plain(parts.find((part) => part.type === type)?.value ?? ' ');
  return { decimal: mark('decimal'), group: mark('group') };
}

/** An amount is often pasted with its code or its sign. Another currency's stays, and is refused. */
function withoutCurrency(typed: string, currency: string, locale: string): string {
  const signs = (['code', 'symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
    new Intl.NumberFormat(locale, { style: 'currency', currency, currencyDisplay })
      .formatToParts(0)
      .filter(({ type }) => type === 'currency'),
  );
  return signs.reduce(
    (text, { value }) => {
      const sign = value.toUpperCase();
      if (text.startsWith(sign)) return text.slice(sign.length).trim();
      return text.endsWith(sign) ? text.slice(0, -sign.length).trim() : text;
    },
    typed
      .replace(/\p{Cf}/gu, '')
      .trim()
      .toUpperCase(),
  );
}

function split(text: string, decimalMark: string): Decimal | undefined {
  const [whole = '', fraction = '', ...more] = text.split(decimalMark);
  const isNumber = more.length === 0 && /\d/.test(text) && /^\d*$/.test(fraction);
  if (!isNumber || !(/^\d*$/.test(whole) || GROUPED.test(whole))) return undefined;
  return { whole: whole.replace(/\D/g, '') || '0', fraction, groupMark: /[.,]/.exec(whole)?.[0] };
}

function exact({ whole, fraction }: Decimal, currency: string): string | undefined {
  const parsed = parseAmountOrZero(`${whole}.${fraction}0`, currency);
  return parsed.problem === undefined ? formatAmount(parsed.amountMinor, currency) : undefined;
}

/**
 * Reads what a person typed as their locale means it. What makes sense only by another locale's rules, or
 * could be two amounts, is never guessed: it comes back as a question.
 */
export function readAmount(typed: string, currency: string, options: Options = {}): Reading {
  const { allowZero = false, locale = browserLocale() } = options;
  const refuse = (problem: string): Reading => ({ problem, choices: [] });
  if (!isCurrency(currency)) return refuse(t('common.chooseCurrencyFirst'));
  const text = plain(withoutCurrency(typed, currency, locale)).trim();
  if (text === '') return refuse(t('common.enterAnAmount'));
  if (/^[-−]/.test(text)) return refuse(t('common.amountCannotBeNegative'));

  const marks = marksOf(locale);
  const places = exponentOf(currency);
  const local = split(text, marks.decimal);
  const foreign = split(text, marks.decimal === '.' ? ',' : '.');
  const fits = (each: Decimal | undefined): each is Decimal => !!each && each.fraction.length <= places;

  // "1,234" dinars, with their three decimal places, could be either even to someone who groups with commas.
  const isPlain = fits(local) && (!local.groupMark || (local.groupMark === marks.group && !fits(foreign)));
  const amount = isPlain ? exact(local, currency) : undefined;
  if (amount) return allowZero || !isZero(amount) ? { amount } : refuse(t('common.amountMustBeMore'));

  const readings = [local, foreign].filter((each) => each !== undefined);
  const amounts = readings.map((each) => exact(each, currency)).filter((each) => each !== undefined);
  const choices = [...new Set(amounts)].filter((each) => allowZero || !isZero(each));
  if (choices.length > 0 && !isPlain) {
    return {
      problem: choices.length > 1 ? t('common.whichAmountDoYou') : t('common.thisWhatYouMean'),
      choices,
    };
  }
  if (readings.some(fits)) {
    const most = formatMoney(formatAmount(MAX_AMOUNT_MINOR, currency), currency, { locale });
    return refuse(amounts.length > 0 ? t('common.amountMustBeMore') : t('common.mostMost', { most }));
  }
  if (readings.length > 0) return refuse(t('common.currencyHasPlacesDecimal', { currency, places }));
  return refuse(
    t('common.enterNumberSuchAs', { example: amountText(formatAmount(1250n, currency), locale) }),
  );
}

/** For a form's `validate`. */
export function amountProblem(typed: string, currency: string, options?: Options): string | null {
  return readAmount(typed, currency, options).problem ?? null;
}

/** The API's spelling of what has passed `amountProblem`. */
export function amountOf(typed: string, currency: string): string {
  const { amount, problem } = readAmount(typed, currency, { allowZero: true });
  if (amount === undefined) throw new RangeError(problem);
  return amount;
}

/** One of the API's amounts as this locale would type it, to fill in a field. */
export function amountText(amount: string, locale = browserLocale()): string {
  return amount.replace('.', marksOf(locale).decimal);
}

export function isZero(amount: string): boolean {
  return !/[1-9]/.test(amount);
}

/** Intl is given the decimal string itself, which it formats exactly, and our own number of decimal places. */
export function formatMoney(
  amount: string,
  currency: string,
  { signed = false, locale = browserLocale() }: { signed?: boolean; locale?: string } = {},
): string {
  const places = exponentOf(currency);
  return new Intl.NumberFormat(locale, {
    style: 'currency',
    currency,
    minimumFractionDigits: places,
    maximumFractionDigits: places,
    signDisplay: signed ? 'exceptZero' : 'auto',
  }).format(amount as `${number}`);
}
