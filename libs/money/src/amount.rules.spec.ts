import fc from 'fast-check';
import { formatAmount, isCurrency, MAX_AMOUNT_MINOR, parseAmount, successorOf } from '.';

describe('an amount', () => {
  it.each([
    ['12.50', 'USD', 1250n],
    [' 12.5 ', 'USD', 1250n],
    ['+007', 'USD', 700n],
    ['0.01', 'USD', 1n],
    ['1.2300', 'USD', 123n],
    [19.99, 'USD', 1999n],
    [1.005, 'KWD', 1005n],
    ['500.0', 'JPY', 500n],
    ['0.0001', 'CLF', 1n],
    ['1000000000000.00', 'USD', MAX_AMOUNT_MINOR],
  ])('%j %s is read exactly', (input, currency, amountMinor) => {
    expect(parseAmount(input, currency)).toEqual({ amountMinor });
  });

  it.each([
    ['more than zero', 'zero', ['0', '0.00', '-0', 0, -0]],
    ['not be negative', 'negative', ['-0.01', -5, -1e21]],
    ['not contain a comma', 'has_comma', ['12,50', '1,000.00']],
    ['USD has 2 decimal places', 'too_many_decimals', ['0.001', '1.005', 0.1 + 0.2, 1e-7, Number.MIN_VALUE]],
    [
      'the most is 1000000000000.00 USD',
      'too_large',
      ['1000000000000.01', 1e21, Number.MAX_VALUE, '9'.repeat(1000)],
    ],
    [
      'a decimal number',
      'not_an_amount',
      ['', '.5', '5.', '1e3', '0x10', '1 000', '1.2.3', '$5', '١٢', '1\n2', NaN, Infinity],
    ],
  ])('is refused with "%s"', (problem, code, inputs) => {
    for (const input of inputs) {
      expect([input, parseAmount(input, 'USD')]).toEqual([
        input,
        expect.objectContaining({ problem: expect.stringContaining(problem), code }),
      ]);
    }
  });

  it.each([
    [0n, 'USD', '0.00'],
    [-5n, 'USD', '-0.05'],
    [-500n, 'JPY', '-500'],
    [1005n, 'KWD', '1.005'],
    [2n ** 63n, 'USD', '92233720368547758.08'],
  ])('of %s minor units of %s is written %s', (amountMinor, currency, text) => {
    expect(formatAmount(amountMinor, currency)).toBe(text);
  });

  it.each([
    ['BGN', 'EUR'],
    ['ANG', 'XCG'],
  ])('still reads in %s, which %s has replaced', (currency, successor) => {
    expect([formatAmount(1250n, currency), successorOf(currency)]).toEqual(['12.50', successor]);
  });

  it('needs an ISO 4217 currency', () => {
    expect(['USD', 'usd', 'XXX', '', 'constructor'].filter(isCurrency)).toEqual(['USD']);
    expect(() => parseAmount('1', 'BTC')).toThrow('BTC is not an ISO 4217 currency');
  });
});

describe('every amount', () => {
  const forAll = (check: (amountMinor: bigint, currency: string, text: string) => void) =>
    fc.assert(
      fc.property(
        fc.bigInt(1n, MAX_AMOUNT_MINOR),
        fc.constantFrom('JPY', 'USD', 'KWD', 'CLF'),
        (amountMinor, currency) => check(amountMinor, currency, formatAmount(amountMinor, currency)),
      ),
      { seed: 4217, numRuns: 2_000 },
    );

  it('reads back as it was written, as text and as a JSON number', () =>
    forAll((amountMinor, currency, text) => {
      expect(parseAmount(text, currency)).toEqual({ amountMinor });
      expect(parseAmount(JSON.parse(text), currency)).toEqual({ amountMinor });
    }));

  it('may have further zeros, and is refused rather than rounded with any other digit', () =>
    forAll((amountMinor, currency, text) => {
      const open = text.includes('.') ? text : `${text}.`;
      expect(parseAmount(`${open}000`, currency)).toEqual({ amountMinor });
      expect(parseAmount(`${open}001`, currency).problem).toContain('below the minor unit');
    }));
});
