import { inverseOf, moveOf, readRate, worthOf } from './rate.rules';

it.each([
  [' 0.92 ', '.', '0.92'],
  [',5', ',', '0.5'],
  ['150', ',', '150'],
  ['1,500', '.', undefined],
  ['1.500', ',', undefined],
  ['0.00', '.', undefined],
  ['-1', '.', undefined],
  ['0.0000000000001', '.', undefined],
])('reads the rate "%s" with the mark "%s" as %s', (typed, mark, rate) => {
  expect(readRate(typed, mark)).toBe(rate);
});

it('turns a rate round', () => {
  expect(inverseOf('0.8')).toMatch(/^1\.250+$/);
  expect(inverseOf('300000000000')).toBe('0.000000000003333333333333');
});

it('makes no move look smaller than it is', () => {
  expect(['44', '44.000001', '40.0', '35.999999'].map((rate) => moveOf('40', rate))).toEqual([
    1000n,
    1001n,
    0n,
    -1001n,
  ]);
});

it('gives the worth of a position exactly, whatever the decimal places', () => {
  expect(worthOf('-1500', { currency: 'JPY', rate: '150', base: 'KWD' })).toBe('-10.000');
  expect(worthOf('90071992547409.93', { currency: 'EUR', rate: '0.5', base: 'USD' })).toBe(
    '180143985094819.86',
  );
});
