import { compact, ibanFault, isIbanFinished } from './account.rules';

describe('an IBAN as it is typed', () => {
  it('is read from a letter, with its label, groups and any letter case', () => {
    expect(compact(' iban: de89\u00a03704-0044 0532.0130 00\u200e')).toBe('DE89370400440532013000');
  });

  it.each([
    ['de89 3704 0044 0532 0130 00', undefined, true],
    ['DE89 3704 0044 0532 0130 01', 'iban_checksum', true],
    ['BE68 5390 0754 7035', 'iban_checksum', true],
    ['DE89 3704 0044 0532 0130 0', 'not_an_iban', false],
    ['DE89 3704 0044 0532 0130 000', 'not_an_iban', true],
    ['D', 'not_an_iban', false],
    ['53', 'not_an_iban', true],
  ])('%s has the fault %s, and is finished: %s', (typed, fault, isFinished) => {
    expect([ibanFault(typed), isIbanFinished(typed)]).toEqual([fault, isFinished]);
  });
});
