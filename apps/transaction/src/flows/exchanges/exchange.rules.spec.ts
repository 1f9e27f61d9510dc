import fc from 'fast-check';
import { MAX_AMOUNT_MINOR } from '@app/money';
import { isFarFrom, priceOf } from './exchange.rules';

const CURRENCIES = ['USD', 'JPY', 'KWD'];
const EXPONENTS = { USD: 2n, JPY: 0n, KWD: 3n };
const RUNS = { numRuns: 3_000 };

/** Of every size alike, and both ends. */
const upTo = (most: bigint) =>
  fc.oneof(
    fc.constantFrom(1n, most),
    fc
      .integer({ min: 0, max: String(most).length - 1 })
      .chain((digits) => fc.bigInt(1n, 10n ** BigInt(digits))),
  );
const terms = fc.record({
  trillionths: upTo(10n ** 24n - 1n),
  marginBasisPoints: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 5_000 })),
});
const markets = fc.tuple(terms, terms).map((others) =>
  [{ trillionths: 10n ** 12n, marginBasisPoints: 0 }, ...others].map((each, at) => ({
    ...each,
    currency: CURRENCIES[at],
    rate: String(each.trillionths)
      .padStart(13, '0')
      .replace(/\d{12}$/, '.$&'),
  })),
);
const steps = fc.record({
  from: fc.nat(2),
  hop: fc.integer({ min: 1, max: 2 }),
  minor: upTo(MAX_AMOUNT_MINOR),
  isReceived: fc.boolean(),
});

function take(market, { from, hop, minor, isReceived }) {
  const to = (from + hop) % 3;
  return {
    to,
    ...priceOf(market[from], market[to], isReceived ? { toAmountMinor: minor } : { amountMinor: minor }),
  };
}

/** What one minor unit is worth at the middle rates, in a unit so small that all three are whole. */
const worthOf = (market, at) =>
  market.reduce(
    (worth, { trillionths }, other) => (other === at ? worth : worth * trillionths),
    10n ** (3n - EXPONENTS[market[at].currency]),
  );

describe('the price of an exchange', () => {
  it('lets no sequence of exchanges gain anything, at any step', () => {
    fc.assert(
      fc.property(markets, fc.array(steps, { minLength: 1, maxLength: 12 }), (market, sequence) =>
        sequence.every((step) => {
          const { to, amountMinor, toAmountMinor } = take(market, step);
          return (
            amountMinor > 0n &&
            toAmountMinor * worthOf(market, to) <= amountMinor * worthOf(market, step.from)
          );
        }),
      ),
      RUNS,
    );
  });

  it('brings no more back from any circle than went in', () => {
    fc.assert(
      fc.property(
        markets,
        steps,
        fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 1, maxLength: 8 }),
        (market, { from: start, minor }, hops) => {
          let [from, held] = [start, minor];
          for (const hop of hops)
            ({ to: from, toAmountMinor: held } = take(market, { from, hop, minor: held, isReceived: false }));
          if (from !== start)
            held = take(market, {
              from,
              hop: 3 + start - from,
              minor: held,
              isReceived: false,
            }).toAmountMinor;
          return held <= minor;
        },
      ),
      RUNS,
    );
  });

  it('rounds by less than one minor unit, and states a cost that is never too low', () => {
    fc.assert(
      fc.property(markets, steps, (market, step) => {
        const { to, amountMinor, toAmountMinor, costMinor } = take(market, step);
        const buys = (minor) => take(market, { ...step, minor, isReceived: false }).toAmountMinor;
        const needs = (minor) => take(market, { ...step, minor, isReceived: true }).amountMinor;
        const isBest = step.isReceived
          ? buys(amountMinor) >= toAmountMinor && buys(amountMinor - 1n) < toAmountMinor
          : needs(toAmountMinor + 1n) > amountMinor;
        const unit = worthOf(market, step.from);
        const overstated = costMinor * unit - (amountMinor * unit - toAmountMinor * worthOf(market, to));
        return isBest && overstated >= 0n && overstated < unit;
      }),
      RUNS,
    );
  });

  it('is as worked out by hand', () => {
    const [usd, jpy, kwd] = [
      ['1', 0],
      ['150', 100],
      ['0.3', 200],
    ].map(([rate, marginBasisPoints], at) => ({ currency: CURRENCIES[at], rate, marginBasisPoints }));

    expect(priceOf(usd, jpy, { amountMinor: 1000n })).toEqual({
      amountMinor: 1000n,
      toAmountMinor: 1485n,
      costMinor: 10n,
      rate: '148.5',
      midRate: '150',
    });
    expect(priceOf(jpy, usd, { toAmountMinor: 1000n })).toEqual({
      amountMinor: 1516n,
      toAmountMinor: 1000n,
      costMinor: 16n,
      rate: '0.0066',
      midRate: '0.00666666666666',
    });
    expect(priceOf(kwd, jpy, { amountMinor: 1000n })).toMatchObject({
      toAmountMinor: 485n,
      rate: '485.1',
      midRate: '500',
    });
  });
});

it.each([
  ['0.9', false],
  ['0.899999999999', true],
  ['1.1', false],
  ['1.100000000001', true],
])('%s is far from 1: %s', (rate, isFar) => {
  expect(isFarFrom('1.00', rate)).toBe(isFar);
});
