import fc from 'fast-check';
import { DomainError } from '@app/platform';
import { balance, camt, details, entry, money, page, read } from './bank.files';

const XML = camt(
  page(balance('OPBD', '1'), balance('CLBD', '4'), entry('3', details(money('1'), money('2')))),
);
const CSV = 'Day,Text,Amount,Balance\n13.03.2026,"a, b","1,234.50",1235.50\n14.03.2026,c,(0.50),1235\n';
const csv = { date: 'Day', amount: 'Amount', texts: ['Text'], balance: 'Balance' };
const PIECES = [
  '',
  '"',
  ',',
  '\n',
  '\r',
  '<',
  '>',
  '&',
  '/',
  '-',
  '.',
  '0',
  '9'.repeat(30),
  '\0',
  '\xff',
  '<Ntry>',
  '</Stmt>',
  '<Bal/>',
  '__proto__',
  ']]>',
];

it.each([XML, CSV])('a damaged file is read to whole lines, or refused with a cause (%#)', (file) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(file.length), fc.nat(12), fc.constantFrom(...PIECES)), {
        minLength: 1,
        maxLength: 3,
      }),
      async (cuts) => {
        const damaged = cuts.reduce(
          (text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length),
          file,
        );
        const result = await read(Buffer.from(damaged, 'latin1'), { csv }).catch((error) => error);
        if (result instanceof DomainError) expect(result.code).toMatch(/^statement_/);
        else
          for (const { day, amountMinor } of [result.closing, ...result.lines])
            expect(`${day} ${amountMinor}`).toMatch(/^\d{4}-\d\d-\d\d -?\d+$/);
      },
    ),
    { seed: 1, numRuns: Number(process.env.FUZZ_FILES ?? 500) },
  ),
);
