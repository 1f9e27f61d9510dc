import { read } from './bank.files';

const COLUMNS = { date: 'Day', amount: 'Amount', texts: ['Text'], balance: 'Balance' };
const HEADER = 'Day;Text;Amount;Balance';
const ROWS = [
  '2026-03-02;Café;1234.50;1334.50',
  '2026-03-13;Fee;-4.50;1330.00',
  '2026-03-13;Fee;-4.50;1325.50',
];
const CLEAN = [HEADER, ...ROWS].join('\n');

async function told(file: string | Buffer, columns: object = {}, closing?: object, currency = 'EUR') {
  const statement = await read(file, { currency, csv: { ...COLUMNS, ...columns } }, closing);
  return [
    ...statement.lines.map(({ day, text, amountMinor }) => `${day} ${text} ${amountMinor}`).sort(),
    `${statement.closing.day} ${statement.closing.amountMinor}`,
  ];
}
const amounts = (spell: (amount: string) => string) => CLEAN.replace(/-?\d+\.\d\d/g, spell);
const dates = (spelling: string) => CLEAN.replace(/(20(26))-(03)-(\d\d)/g, spelling);
const TWO_COLUMNS = { amount: undefined, credit: 'In', debit: 'Out' };
const twoColumns = (debit: string) =>
  CLEAN.replace('Amount', 'In;Out').replace('1234.50', '$&;').replaceAll('-4.50', `;${debit}`);

describe('a CSV statement', () => {
  it.each<[string, string | Buffer, object?]>([
    ['as it is', CLEAN],
    ['with commas and quotes', CLEAN.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ',')],
    [
      'as a spreadsheet saves Unicode text',
      Buffer.from(`\uFEFF${CLEAN.replaceAll(';', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ["in the account's charset", Buffer.from(CLEAN, 'latin1'), { charset: 'windows-1252' }],
    [
      'decomposed, and with another letter case',
      CLEAN.normalize('NFD').replace(HEADER, ' DAY ;text;AMOUNT;balance'),
    ],
    [
      'with titles, empty rows, a second header and totals',
      [
        'sep=;',
        '"Account 1, March',
        ';;;',
        HEADER,
        ROWS[0],
        '',
        HEADER,
        ROWS[1],
        ROWS[2],
        'Total;;1225.50;',
        ';;3;',
      ].join('\n'),
    ],
    ['newest first', [HEADER, ...ROWS.toReversed()].join('\n')],
    ['with a balance for each day', CLEAN.replace('1330.00', '')],
    [
      'with German numbers',
      amounts((amount) => Number(amount).toLocaleString('de', { style: 'currency', currency: 'EUR' })),
    ],
    ['with Swiss numbers', amounts((amount) => Number(amount).toLocaleString('de-CH'))],
    [
      'with brackets for a minus',
      amounts((amount) =>
        Number(amount).toLocaleString('en', {
          style: 'currency',
          currency: 'EUR',
          currencySign: 'accounting',
        }),
      ),
    ],
    ['with the minus last', CLEAN.replaceAll('-4.50', '4.50-')],
    ['with debits in a column of their own', twoColumns('4.50'), TWO_COLUMNS],
    ['with a minus in that column', twoColumns('-4.50'), TWO_COLUMNS],
    ['with the day first', dates('$4.$3.$2')],
    ['with the month first, and a time', dates('$3/$4/$1 11:30 PM')],
    ["with the month's name", dates('Mar $4, $1')],
    ['with no marks in its dates', dates('$1$3$4')],
  ])('gives the same %s', async (_, file, columns = {}) => {
    expect(await told(file, columns)).toEqual([
      '2026-03-02 Café 123450',
      '2026-03-13 Fee -450',
      '2026-03-13 Fee -450',
      '2026-03-13 132550',
    ]);
  });

  it('takes the order of day and month from the account, and guesses none', async () => {
    const file = `${HEADER}\n02/03/2026;a;1;1`;
    expect(
      [await told(file, { dateOrder: 'DMY' }), await told(file, { dateOrder: 'MDY' })].map(([line]) => line),
    ).toEqual(['2026-03-02 a 100', '2026-02-03 a 100']);
    await expect(told(file)).rejects.toThrow('Row 2, column "Day": "02/03/2026" can be read in two ways');
  });

  it.each(['EUR', 'KWD'])('reads 1,230 %s as its other cells do, and guesses nothing', async (currency) => {
    const closing = { day: '2026-03-02', amountMinor: 0n };
    const beside = async (other: string) =>
      (await told(`${HEADER}\n2026-03-02;a;1,230;\n2026-03-02;b;${other};`, {}, closing, currency))[0];
    const minor = currency === 'KWD' ? '0' : '';
    expect([await beside('0,5'), await beside('0.5')]).toEqual([
      `2026-03-02 a 123${minor}`,
      `2026-03-02 a 123000${minor}`,
    ]);
    await expect(beside('5')).rejects.toThrow('"1,230" can be read in two ways');
  });

  it('finds its closing balance when it ends where it began, unless nothing tells', async () => {
    const file = (secondDay: string) => `${HEADER}\n${secondDay};out;-5;10\n2026-03-02;in;5;15`;
    expect((await told(file('2026-03-03'))).at(-1)).toBe('2026-03-03 1000');
    await expect(told(file('2026-03-02'))).rejects.toThrow('Give closingBalance');
  });

  it.each<[string, string, object?]>([
    ['Give closingBalance and closingDate', CLEAN, { balance: undefined }],
    ['A row is missing or was changed', [HEADER, ROWS[0], ROWS[2]].join('\n')],
    ['no column "Text"', CLEAN.replace('Text', 'Memo')],
    ['two columns called "Amount"', CLEAN.replace('Balance', 'Balance;amount')],
    [
      'Row 4, column "Amount": "4.50 USD" is no amount in EUR',
      `Title\n${CLEAN.replace('-4.50', '4.50 USD')}`,
    ],
    ['Row 3, column "Day": "" is no date', CLEAN.replace('2026-03-13', '')],
    [
      'Row 4, column "Day": "2026-02-30" is no date',
      CLEAN.replace(ROWS[2], ROWS[2].replace('03-13', '02-30')),
    ],
    ["is no date in the account's order, MDY", dates('$4.$3.$1'), { dateOrder: 'MDY' }],
    ['the other way round', dates('$4.$3.$1').replace('13.03', '03.13')],
    ['may be a credit', twoColumns('4.50').replace(';4.50', ';-4.50'), TWO_COLUMNS],
    ['Row 2 has more cells than the header', CLEAN.replace('Café', 'a;b')],
    ['a quote is not closed', CLEAN.replace('Café', '"Café')],
    ['up to 50 MB and 20,000 lines', `${HEADER}\n${'2026-03-02;a;1;\n'.repeat(20_001)}`],
  ])('is refused with "%s"', (cause, file, columns = {}) =>
    expect(told(file, columns)).rejects.toThrow(cause),
  );
});

it("refuses another currency's file, and takes one with a purchase abroad", async () => {
  const file = (...codes: string[]) =>
    [`${HEADER};Currency`, ...ROWS.map((row, index) => `${row};${codes[index]}`)].join('\n');

  await expect(told(file('USD', 'USD', 'usd'))).rejects.toThrow(
    'This file is in USD, and the account in EUR',
  );
  expect(await told(file('EUR', 'USD', 'EUR'))).toEqual(await told(CLEAN));
});
