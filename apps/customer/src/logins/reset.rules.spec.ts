import { hasOlderSession, mayForget } from './reset.rules';

const reset = { id: 'event', userId: 'login', time: 10_500, details: { code_id: 'own' } };

describe('after a new password,', () => {
  it.each([
    ['an earlier session ends', { id: 'other', start: 9_000 }, true],
    ['one that may have begun after it does not', { id: 'other', start: 10_000 }, false],
    ['nor does the one in which it was chosen', { id: 'own', start: 1_000 }, false],
  ])('%s', (_, session, expected) => expect(hasOlderSession([session], reset)).toBe(expected));

  it.each([
    ['earlier wrong passwords are forgotten', {}, true],
    ['later ones are not', { lastFailure: 10_501 }, false],
    ['nor are wrong codes', { numSecondaryAuthFailures: 1 }, false],
    ['nor what may be wrong codes', { numSecondaryAuthFailures: undefined }, false],
  ])('%s', (_, more, expected) => {
    const failures = { numFailures: 10, numSecondaryAuthFailures: 0, lastFailure: 10_500, ...more };
    expect(mayForget(failures, reset)).toBe(expected);
  });
});
