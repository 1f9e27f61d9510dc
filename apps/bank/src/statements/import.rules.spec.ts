import { newLinesOf } from './import.rules';
import type { BankLine } from './statement.content';

const on = (day: number) => `2026-03-0${day}`;
/** `'2:5a'` is 5 on the second of the month, with the text "a". */
const linesOf = (text: string) =>
  [...text.matchAll(/(\d):(-?\d+)(\w*)/g)].map(
    ([, day, amount, words]) =>
      ({ day: on(Number(day)), amountMinor: BigInt(amount), text: words }) as BankLine,
  );

function added(stored: string, file: string, closing: string) {
  const account = { currency: 'JPY', opening: { day: on(2), amountMinor: 100n }, lines: linesOf(stored) };
  return newLinesOf(
    { lines: linesOf(file), closing: linesOf(closing)[0], sequenceNumbers: [] },
    account,
    on(8),
  );
}

describe('a statement', () => {
  it.each([
    ['adds twins, and nothing from before the opening', '', '1:9 2:5 2:5', '2:110', '2:5 2:5'],
    ['that is sent twice adds nothing', '2:5 2:5', '2:5 2:5', '2:110', ''],
    ['that is older adds nothing', '2:5 3:7', '2:5', '2:105', ''],
    ['of midday adds nothing after that of the evening', '2:5 3:7 3:1', '3:7', '3:112', ''],
    ['that overlaps adds what is new', '2:5 3:7', '3:7 3:7 4:1', '4:120', '3:7 4:1'],
    ['that words a line anew does not add it again', '2:5a', '2:5b 3:1', '3:106', '3:1'],
    ['adds nothing to a day before the latest', '2:5 3:7', '2:5 2:4 2:-4 3:7', '3:112', ''],
  ])('%s', (_, stored, file, closing, expected) => {
    expect(added(stored, file, closing)).toEqual(linesOf(expected));
  });

  it.each([
    [
      'The lines lead to 106 JPY, and the bank says 113. A statement after 2026-03-02 is probably missing',
      '2:5',
      '4:1',
      '4:113',
    ],
    ['Its lines of 2026-03-02 differ', '2:5', '2:6', '2:111'],
    ["Check the account's opening balance", '', '2:5', '2:5'],
    ['1 of its lines lie before the opening date', '', '1:5 2:5', '2:110'],
    ['It is older than what is stored', '4:5', '2:3', '2:103'],
    ['in the future', '', '9:5', '9:105'],
    ['after its closing date', '', '3:5', '2:100'],
    ["before the account's opening date", '', '1:5', '1:100'],
  ])('is refused with "%s"', (cause, stored, file, closing) => {
    expect(() => added(stored, file, closing)).toThrow(cause);
  });
});
