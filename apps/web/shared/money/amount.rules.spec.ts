import fc from 'fast-check';
import { formatAmount, MAX_AMOUNT_MINOR } from '@app/money';
import english from '../../../../messages/app/en.json';
import { amountText, formatMoney, readAmount } from './amount.rules';

const textContent = JSON.stringify({ messages: english });
Object.assign(globalThis, {
  document: { cookie: '', documentElement: { lang: 'en' }, getElementById: () => ({ textContent }) },
});

describe('a typed amount', () => {
  it.each([
    ['en-US', '$42.75', 'USD', '42.75'],
    ['en-US', '42.75 usd', 'USD', '42.75'],
    ['de-DE', '1.042,75\u00a0€', 'EUR', '1042.75'],
    ['en-US', '12.50', 'USD', '12.50'],
    ['en-US', ' 1,234.5 ', 'USD', '1234.50'],
    ['en-US', '1,000', 'USD', '1000.00'],
    ['en-US', '.5', 'USD', '0.50'],
    ['en-US', '5.', 'USD', '5.00'],
    ['en-US', '1.234', 'KWD', '1.234'],
    ['en-IN', '12,34,567.89', 'USD', '1234567.89'],
    ['de-DE', '12,50', 'EUR', '12.50'],
    ['de-DE', '1.234,56', 'EUR', '1234.56'],
    ['tr-TR', '1.500', 'TRY', '1500.00'],
    ['de-CH', "1'234.50", 'EUR', '1234.50'],
    ['fr-FR', '1 234,56', 'EUR', '1234.56'],
    ['fr-FR', '1\u202f234,56', 'EUR', '1234.56'],
    ['ar-EG', '١٬٢٣٤٫٥٦', 'USD', '1234.56'],
    ['fa-IR', '۱۲٫۵', 'USD', '12.50'],
    ['ja-JP', '１，２００', 'JPY', '1200'],
  ])('in %s, %j %s is %s', (locale, typed, currency, amount) => {
    expect(readAmount(typed, currency, { locale })).toEqual({ amount });
  });

  it.each([
    ['en-US', '12,50', 'USD', ['12.50']],
    ['en-US', '1.234,56', 'USD', ['1234.56']],
    ['en-US', '1.500', 'USD', ['1.50', '1500.00']],
    ['en-US', '1.234', 'USD', ['1234.00']],
    ['en-US', '1,234', 'KWD', ['1234.000', '1.234']],
    ['de-DE', '12.50', 'EUR', ['12.50']],
    ['de-DE', '1,000', 'EUR', ['1.00', '1000.00']],
    ['fr-FR', '1.500', 'EUR', ['1500.00', '1.50']],
  ])('in %s, %j %s is asked about', (locale, typed, currency, choices) => {
    expect(readAmount(typed, currency, { locale })).toEqual({
      problem: expect.stringMatching(/\?$/),
      choices,
    });
  });

  it.each([
    ['Enter an amount', ['', '  ']],
    ['more than zero', ['0', '0.00', '0,00']],
    ['negative', ['-5', '−5']],
    ['USD has 2 decimal places', ['0.001', '12.3456']],
    ['The most is $1,000,000,000,000.00', ['1000000000000.01']],
    ['such as 12.50', ['.', 'ten', '1e3', '0x10', '1.2.3', '1,23,4', '12 50', '€5', '5²', '1,234 567']],
  ])('is refused with "%s"', (problem, inputs) => {
    for (const typed of inputs) {
      expect([typed, readAmount(typed, 'USD', { locale: 'en-US' })]).toEqual([
        typed,
        { problem: expect.stringContaining(problem), choices: [] },
      ]);
    }
  });

  it('may be zero where that is allowed', () => {
    expect(readAmount('0', 'USD', { allowZero: true })).toEqual({ amount: '0.00' });
  });

  it('reads back as its locale writes it, with or without groups', () => {
    const locales =
      'en-US en-IN de-DE de-AT de-CH fr-FR es-ES pt-BR tr-TR sv-SE ar-EG fa-IR bn-BD ja-JP'.split(' ');
    const amounts = fc.tuple(fc.bigInt(1n, MAX_AMOUNT_MINOR), fc.constantFrom('JPY', 'USD', 'KWD'));
    fc.assert(
      fc.property(amounts, fc.constantFrom(...locales), ([amountMinor, currency], locale) => {
        const amount = formatAmount(amountMinor, currency);
        const minimumFractionDigits = amount.split('.')[1]?.length;
        const grouped = new Intl.NumberFormat(locale, { minimumFractionDigits }).format(amount);
        for (const typed of [grouped, amountText(amount, locale)]) {
          expect(readAmount(typed, currency, { locale })).toEqual({ amount });
        }
      }),
      { seed: 19, numRuns: 300 },
    );
  });
});

describe('a shown amount', () => {
  it.each([
    ['en-US', '92233720368547758.07', 'USD', '$92,233,720,368,547,758.07'],
    ['de-DE', '-1234.50', 'EUR', '-1.234,50\u00a0€'],
    ['en-US', '1200', 'JPY', '¥1,200'],
    // Intl by itself gives this currency no decimal places.
    ['en-US', '1.005', 'IQD', 'IQD\u00a01.005'],
  ])('in %s, %s %s keeps every digit', (locale, amount, currency, text) => {
    expect(formatMoney(amount, currency, { locale })).toBe(text);
  });
});
