import { customersNamedIn, referenceOf } from './reference.rules';

const REFERENCE = referenceOf('48291736');

describe('a top-up reference', () => {
  it.each(['48291736', '00000018', '99999999'])('of %s passes the check of ISO 11649', (number) => {
    const reference = referenceOf(number);
    const digits = [...(reference.slice(4) + reference.slice(0, 4))]
      .map((sign) => parseInt(sign, 36))
      .join('');
    expect([reference.slice(4), BigInt(digits) % 97n]).toEqual([`W${number}`, 1n]);
  });

  it.each([
    REFERENCE.toLowerCase(),
    REFERENCE.replace(/.{4}/g, '$& '),
    `Thanks${REFERENCE.slice(0, 1)}\n${REFERENCE.slice(1)}2026`,
    `${REFERENCE} ${REFERENCE}`,
  ])('is found in %j', (text) => expect(customersNamedIn(text)).toEqual(['48291736']));

  it('is none with any one digit wrong, nor is a bare number', () => {
    const slips = [...REFERENCE.matchAll(/\d/g)].map(
      ({ 0: digit, index }) =>
        REFERENCE.slice(0, index) + ((Number(digit) + 1) % 10) + REFERENCE.slice(index + 1),
    );
    expect(customersNamedIn([...slips, '48291736'].join(', '))).toEqual([]);
  });

  it('is told apart from a second one', () => {
    expect(customersNamedIn(`${REFERENCE}${referenceOf('00000018')}`)).toEqual(['48291736', '00000018']);
  });
});
