import { nextStep, readRetryAfter } from './delivery.rules';

const answer = (status: number | null, pauseSeconds?: number) => ({
  attempt: { time: '', status, error: null, durationMs: 0 },
  pauseSeconds,
});

describe('a delivery', () => {
  it('succeeds with 2xx alone', () => {
    const statuses = [null, 199, 200, 299, 300, 410, 500];
    expect(statuses.filter((status) => nextStep(answer(status), 0, 0).status === 'Delivered')).toEqual([
      200, 299,
    ]);
  });

  it('is tried ten times, over more than three days', () => {
    const steps = Array.from({ length: 10 }, (_, failures) => nextStep(answer(500), failures, 0));

    expect(steps.map(({ waitSeconds }) => waitSeconds)).toEqual([
      5,
      300,
      1800,
      7200,
      18000,
      36000,
      50400,
      72000,
      86400,
      null,
    ]);
    expect(steps.map(({ status }) => status)).toEqual([...Array(9).fill('Pending'), 'Failed']);
  });

  it('waits up to a tenth longer by chance, and no less than Retry-After asks', () => {
    expect(nextStep(answer(500), 1, 1).waitSeconds).toBeCloseTo(330);
    expect([60, 600].map((pause) => nextStep(answer(429, pause), 1, 0).waitSeconds)).toEqual([300, 600]);
  });
});

it.each([
  ['120', 120],
  ['Sat, 31 Jan 2026 09:31:00 GMT', 60],
  ['9'.repeat(400), 86_400],
  ...['0', '-5', '1.5', 'soon', 'Sat, 31 Jan 2026 09:29:00 GMT', ['1', '2'], undefined].map((each) => [
    each,
    undefined,
  ]),
])('Retry-After %#', (header, seconds) => {
  expect(readRetryAfter(header, Date.parse('2026-01-31T09:30:00Z'))).toBe(seconds);
});
