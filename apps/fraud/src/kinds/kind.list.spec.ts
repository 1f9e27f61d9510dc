import { RuleSet } from '../rules/rule.set';
import type { Payment } from './kind.definition';
import { kindOf, sentenceOf } from './kind.list';

const DAY_MS = 86_400_000;
const SENDER = { id: 'sender', kycStatus: 'EmailVerified', createdAtMs: 0 } as const;
const CAP = { maxAmount: '1', currency: 'KWD' };

function fires(kind: string, fields: object, more: Partial<Payment>, sent = { count: 0n, amountMinor: 0n }) {
  const transfer = {
    customer: SENDER,
    amountMinor: 1001n,
    currency: 'KWD',
    ipAddress: null,
    atMs: 0,
    ...more,
  };
  const rule = {
    id: 'rule',
    kind,
    action: 'Decline',
    appliesTo: ['Withdrawal'],
    parameters: kindOf(kind).schema.parse(fields),
  };
  return new RuleSet([rule]).judge({ ...transfer, type: 'Withdrawal' }, () => sent).verdict === 'Decline';
}

describe('the kinds of rule', () => {
  it.each([
    [
      'KycLevel',
      { ...CAP, maxAmount: '0', requiredKycStatus: 'VideoVerified' },
      'in KWD by a customer whose KYC status is below “Video verified”',
    ],
    [
      'AccountAge',
      { maxAmount: '999999999999.99', currency: 'USD', minAccountAgeDays: 1 },
      'above $999,999,999,999.99 by a customer who joined less than 1 day ago',
    ],
    [
      'Velocity',
      { windowSeconds: 7200, maxCount: 5, maxAmount: '10', currency: 'EUR' },
      'in EUR that take a customer past 5 payments or €10.00 within 2 hours',
    ],
    ['RiskyHour', { startHour: 22, endHour: 5 }, 'from 22:00 to 05:59 (UTC)'],
    ['BlockedIp', { ipAddress: '::1', expiresAt: '2099-01-01' }, 'from ::1 until 2099-01-01 23:59 UTC'],
  ])('%s says what it does', (kind, parameters, terms) => {
    expect(sentenceOf({ kind, parameters, action: 'Review', appliesTo: ['Transfer', 'Withdrawal'] })).toBe(
      `Transfers and withdrawals ${terms} are held for review.`,
    );
  });
  it('BlockedIp with a bare date lasts through that day, and never matches an unknown address', () => {
    const rule = { ipAddress: '0.0.0.0/0', expiresAt: '1970-01-01' };

    expect(fires('BlockedIp', rule, { ipAddress: '192.0.2.1', atMs: DAY_MS - 1000 })).toBe(true);
    expect(fires('BlockedIp', rule, { ipAddress: '192.0.2.1', atMs: DAY_MS })).toBe(false);
    expect(fires('BlockedIp', rule, { ipAddress: '2001:db8::1' })).toBe(false);
    expect(fires('BlockedIp', rule, { ipAddress: null })).toBe(false);
  });

  it.each([
    [22, 2, 'UTC', '2026-01-15', [0, 1, 2, 22, 23]],
    [0, 0, 'UTC', '2026-01-15', [0]],
    [2, 2, 'Europe/Berlin', '2026-03-28', [1]],
    [2, 2, 'Europe/Berlin', '2026-03-29', []],
    [2, 2, 'Europe/Berlin', '2026-10-25', [0, 1]],
  ])(
    'RiskyHour from %i to %i in %s fires on %s in the UTC hours %j',
    (startHour, endHour, timeZone, day, expected) => {
      const isRisky = (hour) =>
        fires('RiskyHour', { startHour, endHour, timeZone }, { atMs: Date.parse(day) + hour * 3_600_000 });

      expect([...Array(24).keys()].filter(isRisky)).toEqual(expected);
    },
  );

  it.each<[string, object, Partial<Payment>]>([
    ['AccountAge', { minAccountAgeDays: 1 }, { atMs: DAY_MS }],
    [
      'KycLevel',
      { requiredKycStatus: 'IdentityVerified' },
      { customer: { ...SENDER, kycStatus: 'IdentityVerified' } },
    ],
  ])(
    '%s needs a restricted sender, its currency and an amount above its cap',
    (kind, fields, unrestricted) => {
      const transfers = [{}, unrestricted, { currency: 'USD' }, { amountMinor: 1000n }];

      expect(transfers.map((each) => fires(kind, { ...fields, ...CAP }, each))).toEqual([
        true,
        false,
        false,
        false,
      ]);
    },
  );

  it.each([
    [2n, 999n, false],
    [3n, 999n, true],
    [2n, 1000n, true],
  ])('Velocity counts this transfer too: after %i worth %i, it fires: %s', (count, amountMinor, expected) => {
    const rule = { windowSeconds: 60, maxCount: 3, ...CAP };

    expect(fires('Velocity', rule, { amountMinor: 1n }, { count, amountMinor })).toBe(expected);
    expect(fires('Velocity', rule, { currency: 'USD' }, { count, amountMinor })).toBe(false);
  });
});

it('says of a rule whose kind is gone that it stops all payments', () => {
  expect(sentenceOf({ kind: 'Gone', action: 'Review', appliesTo: ['Transfer'], parameters: {} })).toMatch(
    /no payment gets a verdict/,
  );
});
