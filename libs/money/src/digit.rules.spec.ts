import { withAsciiDigits } from './digit.rules';

it.each(['latn', 'arab', 'arabext', 'deva', 'beng', 'thai', 'fullwide', 'mathbold', 'mathmono'])(
  'reads the digits of %s',
  (numberingSystem) => {
    const typed = new Intl.NumberFormat('en', { numberingSystem, useGrouping: false }).format(9876543210);
    expect(withAsciiDigits(typed)).toBe('9876543210');
  },
);

it('takes no other sign for a digit', () => {
  expect(withAsciiDigits('2² ① Ⅳ ½')).toBe('2² ① Ⅳ ½');
});
