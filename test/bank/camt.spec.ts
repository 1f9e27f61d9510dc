import { readStatement } from '../../apps/bank/src/statements/statement.reader';
import { ACCOUNT, balance, camt, details, entry, IBAN, money, page, read, tag } from './bank.files';

const said = (text: string) => tag('RmtInf/Ustrd', text);
const TOP_UP = camt(
  page(
    tag('ElctrncSeqNb', '0042'),
    balance('PRCD', '-5.00', '2026-02-27'),
    balance('CLBD', '14.99'),
    entry(
      '019.990',
      tag('AcctSvcrRef', 'B-1'),
      details(
        tag('Refs/EndToEndId', 'NOTPROVIDED') +
          tag(
            'RltdPties',
            tag('Dbtr/Nm', 'Müller &amp; Söhne'),
            tag('DbtrAcct/Id/IBAN', 'NL91ABNA0417164300'),
          ) +
          said('5 € <![CDATA[<b>]]>'),
      ),
      tag('AddtlNtryInf', '\n  Gutschrift\n'),
    ),
    entry('7.00').replace('BOOK', 'PDNG'),
  ),
);
const linesOf = async (closing: string, ...entries: string[]) =>
  (await read(camt(page(balance('CLBD', closing), ...entries)))).lines;

describe('a camt.053 file', () => {
  it.each([
    ['as it is', TOP_UP],
    ['with a byte-order mark and an empty line', `\uFEFF\r\n${TOP_UP}`],
    ['in UTF-16', Buffer.from(`\uFEFF${TOP_UP}`, 'utf16le')],
    [
      'in the encoding that it declares',
      Buffer.from(TOP_UP.replace('UTF-8', 'windows-1252').replace('€', '\x80'), 'latin1'),
    ],
    ['with a prefix', TOP_UP.replace(/<(\/?)(?=[A-Z])/g, '<$1c:').replace('xmlns=', 'xmlns:c=')],
    [
      'in the layout of version 08',
      TOP_UP.replace('001.02', '001.08')
        .replace(/BOOK|PDNG/g, '<Cd>$&</Cd>')
        .replace(/<Nm>.*<\/Nm>/, '<Pty>$&</Pty>'),
    ],
    [
      'with times for dates',
      TOP_UP.replaceAll('<Dt>2026-03-02</Dt>', '<DtTm>2026-03-02T23:30:00-05:00</DtTm>'),
    ],
    [
      "beside another account's statement",
      TOP_UP.replace('<Stmt>', `${page(balance('CLBD', '1'), entry('1')).replace(IBAN, 'other')}<Stmt>`),
    ],
  ])('gives its booked entries %s', async (_, file) => {
    expect(await read(file)).toEqual({
      closing: { day: '2026-03-02', amountMinor: 1499n },
      sequenceNumbers: [42],
      lines: [
        {
          day: '2026-03-02',
          amountMinor: 1999n,
          bankReference: 'B-1',
          endToEndId: null,
          batchId: null,
          text: '5 € <b> Gutschrift',
          payerName: 'Müller & Söhne',
          payerAccount: 'NL91ABNA0417164300',
          isReturn: false,
        },
      ],
    });
  });

  it('makes lines of a batch whose details add up, and of no other', async () => {
    const batch = (second: string) =>
      entry('3.00', details(money('1.00') + said('one'), second + said('two')), tag('AddtlNtryInf', 'both'));
    const lines = await linesOf(
      '0',
      batch(tag('AmtDtls/TxAmt', '<Amt Ccy="EUR">2</Amt>')),
      batch(money('2.50')),
      batch(''),
      batch(money('2.00', 'USD')),
    );
    expect(lines.map(({ amountMinor, text }) => `${amountMinor} ${text}`)).toEqual([
      '100 one',
      '200 two',
      '300 both',
      '300 both',
      '300 both',
    ]);
  });

  it("keeps an entry's own amount and direction, whatever its detail or its mark of a return says", async () => {
    const marks = [
      tag('RvslInd', 'true'),
      details('<RtrInf/>'),
      tag('BkTxCd/Domn/Fmly/SubFmlyCd', 'RRTN'),
      details(money('-9.50')),
    ];
    const lines = await linesOf('0', ...marks.map((mark) => entry('-10.00', mark)));
    expect(lines.map(({ amountMinor, isReturn }) => [amountMinor, isReturn])).toEqual([
      [-1000n, true],
      [-1000n, true],
      [-1000n, true],
      [-1000n, false],
    ]);
  });

  it('joins pages and statements in any order, and takes a copy once', async () => {
    const numbered = (id: number, number: number, ...content: string[]) =>
      page(tag('Id', id), tag('ElctrncSeqNb', id), tag('StmtPgntn/PgNb', number), ...content);
    const first = numbered(7, 1, balance('OPBD', '0'), balance('ITBD', '1'), entry('1'));
    const second = numbered(7, 2, balance('ITBD', '1'), balance('CLBD', '3'), entry('2'));
    const next = numbered(9, 1, balance('OPBD', '3'), balance('CLBD', '7', '2026-03-03'), entry('4'));

    const { lines, ...rest } = await read(camt(next, second, first, next));

    expect(lines.map(({ amountMinor }) => amountMinor)).toEqual([100n, 200n, 400n]);
    expect(rest).toEqual({ closing: { day: '2026-03-03', amountMinor: 700n }, sequenceNumbers: [7, 9] });
    await expect(read(camt(first))).rejects.toThrow('not the last');
  });

  it.each([
    ['The lines lead to 14.99 EUR, and the bank says 15.00', TOP_UP.replace('14.99', '15.00')],
    ['mixes currencies', TOP_UP.replace('"EUR">019', '"USD">019')],
    ['digits below the minor unit', TOP_UP.replace('019.990', '19.999')],
    ['"2026-02-30" at line 1 is none', TOP_UP.replace('02-27', '02-30')],
    ['but of "NL00"', TOP_UP.replace(IBAN, 'NL00')],
    ['no booked closing balance', TOP_UP.replace('CLBD', 'CLAV')],
    ['cut off', TOP_UP.slice(0, -5)],
    ['a camt.052 message', TOP_UP.replace('camt.053', 'camt.052')],
    ['DOCTYPE', TOP_UP.replace('?>', '?><!DOCTYPE a [<!ENTITY b SYSTEM "file:///none">]>')],
    ['nests more than 32', camt('<a>'.repeat(40))],
    ['not "UTF-8" text', Buffer.from(TOP_UP, 'latin1')],
    ['a PDF', '%PDF-1.7'],
    ['a workbook', 'PK\x03\x04....[Content_Types].xml'],
    ['a ZIP', 'PK\x03\x04....statement.xml'],
    ['MT940', ':20:STARTUMS\r\n:25:1'],
    ['name its columns', 'Date,Amount'],
    ['is empty', ''],
  ])('is refused with "%s"', (cause, file) => expect(read(file)).rejects.toThrow(cause));

  it('takes 20,000 lines', async () => {
    expect(await linesOf('0', entry('1').repeat(20_000))).toHaveLength(20_000);
  });

  it.each([
    ['lines', entry('1').repeat(1_000), 21],
    ['bytes', `<a>${'x'.repeat(2 ** 20 - 7)}</a>`, 50],
  ])('is not read on once it has too many %s', async (_, piece, needed) => {
    let sent = 0;
    async function* endless() {
      yield Buffer.from(camt(page()).replace(/<\/Stmt>.*/, ''));
      while (++sent) yield Buffer.from(piece);
    }
    await expect(readStatement(endless(), ACCOUNT)).rejects.toMatchObject({ code: 'statement_too_large' });
    expect(sent).toBe(needed);
  });
});

it("counts an entry that is dated back to before the account's opening, if its statement starts after that", async () => {
  const file = camt(page(balance('PRCD', '0', '2026-03-04'), balance('CLBD', '5', '2026-03-05'), entry('5')));
  const dayWith = async (openingDate: string) => (await read(file, { openingDate })).lines[0].day;

  expect([await dayWith('2026-03-01'), await dayWith('2026-03-04'), await dayWith('2026-03-05')]).toEqual([
    '2026-03-02',
    '2026-03-05',
    '2026-03-02',
  ]);
});
