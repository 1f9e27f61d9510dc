import fc from 'fast-check';
import { feeOf, mostPayable } from './fee.rules';

const LARGEST = 10n ** 14n;
const schedule = (more) => ({ fixedMinor: 0n, basisPoints: 0, minMinor: null, maxMinor: null, ...more });

describe('a fee', () => {
  it('is within half a minor unit of its share, and at exactly half is rounded up', () => {
    const holds = fc.property(
      fc.bigInt(1n, LARGEST),
      fc.integer({ min: 0, max: 10_000 }),
      (amount, basisPoints) => {
        const error = feeOf(schedule({ basisPoints }), amount) * 10_000n - amount * BigInt(basisPoints);
        return error > -5_000n && error <= 5_000n;
      },
    );
    fc.assert(holds, {
      seed: 20_260_131,
      numRuns: 2_000,
      examples: [
        [5_000n, 1],
        [4_999n, 1],
        [LARGEST - 5_000n, 9_999],
      ],
    });
  });

  it.each([
    [{ fixedMinor: 25n, basisPoints: 100 }, 1_000n, 35n],
    [{ fixedMinor: 25n, basisPoints: 100, minMinor: 36n }, 1_000n, 36n],
    [{ fixedMinor: 25n, basisPoints: 100, maxMinor: 34n }, 1_000n, 34n],
    [{ fixedMinor: 25n, maxMinor: 0n }, 1_000n, 0n],
    [{ fixedMinor: 1n, basisPoints: 10_000 }, LARGEST, LARGEST],
  ])('is bounded as a whole (%#)', (prices, amount, fee) => {
    expect(feeOf(schedule(prices), amount)).toBe(fee);
  });
});

describe('the most that a balance can pay', () => {
  it('is covered with its fee, and one unit more is not', () => {
    const prices = fc.record({
      fixedMinor: fc.bigInt(0n, 500n),
      basisPoints: fc.nat(10_000),
      maxMinor: fc.option(fc.bigInt(0n, 900n)),
    });
    const holds = fc.property(prices, fc.bigInt(-5n, 100_000n), (more, balance) => {
      const isCovered = (amount) => amount + feeOf(schedule(more), amount) <= balance;
      const most = mostPayable(schedule(more), balance);
      return (most === 0n || isCovered(most)) && !isCovered(most + 1n);
    });
    fc.assert(holds, { seed: 20_260_131, numRuns: 1_000 });
  });
});
