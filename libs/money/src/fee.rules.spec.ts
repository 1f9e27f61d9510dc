import fc from 'fast-check';
import { feeOf } from './fee.rules';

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
