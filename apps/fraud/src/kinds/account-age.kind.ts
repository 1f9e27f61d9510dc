import { DAY_MS, field } from '@app/platform';
import { defineRuleKind } from './kind.definition';
import { currency, maxAmount, ruleField } from './kind.fields';
import { aboveWords, capped, counted } from './kind.terms';

export const accountAge = defineRuleKind({
  name: 'AccountAge',
  title: 'New account limit',
  about: 'Caps the amount for customers who joined recently.',
  fields: {
    currency,
    maxAmount,
    minAccountAgeDays: ruleField('Days for which an account is new', 'integer', field.integer(1, 36_500)),
  },
  sentence: (rule) =>
    `${aboveWords(rule)} by a customer who joined less than ${counted(rule.minAccountAgeDays, 'day')} ago`,
  condition: (rule) =>
    capped(rule, ({ customer, atMs }) => atMs - customer.createdAtMs < rule.minAccountAgeDays * DAY_MS),
});
