import { field } from '@app/platform';
import { defineRuleKind } from './kind.definition';
import { currency, maxAmount, ruleField } from './kind.fields';
import { aboveWords, capped, counted } from './kind.terms';

const HOUR_MS = 3_600_000;

export const newDestination = defineRuleKind({
  name: 'NewDestination',
  title: 'New destination limit',
  about: 'Caps withdrawals to an account that the customer has not been paid at for long.',
  onlyFor: 'Withdrawal',
  fields: {
    currency,
    maxAmount,
    minAgeHours: ruleField('Hours for which an account is new', 'integer', field.integer(0, 87_600)),
  },
  sentence: (rule) =>
    `${aboveWords(rule)} to a bank account that the customer has not withdrawn to at least ${counted(rule.minAgeHours, 'hour')} before`,
  condition: (rule) =>
    capped(
      rule,
      ({ type, atMs, other }) =>
        type === 'Withdrawal' && atMs - (other.firstPaidAtMs ?? Infinity) < rule.minAgeHours * HOUR_MS,
    ),
});
