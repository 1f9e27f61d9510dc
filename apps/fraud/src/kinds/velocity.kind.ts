import { field } from '@app/platform';
import { defineRuleKind } from './kind.definition';
import { currency, maxAmount, optional, requiredKycStatus, ruleField } from './kind.fields';
import { belowWords, capMinor, capWords, counted, isBelow } from './kind.terms';

const SECONDS_IN = { day: 86_400, hour: 3_600, minute: 60 };

export const velocity = defineRuleKind({
  name: 'Velocity',
  title: 'Velocity limit',
  about: 'Caps how often or how much a customer sends within a period.',
  fields: {
    windowSeconds: ruleField('Period', 'period', field.integer(1, 366 * SECONDS_IN.day)),
    currency,
    maxAmount: optional({ ...maxAmount, label: 'Largest total' }),
    maxCount: optional(ruleField('Most payments', 'integer', field.integer(0, 1_000_000_000))),
    requiredKycStatus: optional(requiredKycStatus),
  },
  needsOneOf: ['maxCount', 'maxAmount'],
  sentence({ windowSeconds, maxCount, maxAmount, currency, requiredKycStatus }) {
    const [unit, seconds] = Object.entries(SECONDS_IN).find(([, each]) => windowSeconds % each === 0) ?? [
      'second',
      1,
    ];
    const caps = [
      maxCount !== null && counted(maxCount, 'payment'),
      maxAmount !== null && capWords({ maxAmount, currency }),
    ];
    const whom = requiredKycStatus ? `a customer ${belowWords(requiredKycStatus)}` : 'a customer';
    return `in ${currency} that take ${whom} past ${caps.filter(Boolean).join(' or ')} within ${counted(windowSeconds / seconds, unit)}`;
  },
  condition({ windowSeconds, maxCount, maxAmount, currency, requiredKycStatus }) {
    const windowMs = windowSeconds * 1000;
    const mostMinor = maxAmount === null ? Infinity : capMinor({ maxAmount, currency });
    return {
      windowMs,
      fires(transfer, sent) {
        if (requiredKycStatus && !isBelow(requiredKycStatus, transfer)) return false;
        const { count, amountMinor } = sent(windowMs);
        return count + 1n > (maxCount ?? Infinity) || amountMinor + transfer.amountMinor > mostMinor;
      },
    };
  },
});
