import { defineRuleKind } from './kind.definition';
import { currency, maxAmount, requiredKycStatus } from './kind.fields';
import { aboveWords, belowWords, capped, isBelow } from './kind.terms';

export const kycLevel = defineRuleKind({
  name: 'KycLevel',
  title: 'KYC limit',
  about: 'Caps the amount for customers below a KYC status.',
  fields: { currency, maxAmount, requiredKycStatus },
  sentence: (rule) => `${aboveWords(rule)} by a customer ${belowWords(rule.requiredKycStatus)}`,
  condition: (rule) => capped(rule, (transfer) => isBelow(rule.requiredKycStatus, transfer)),
});
