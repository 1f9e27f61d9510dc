import { dayOf, lastDayOf, likelyCharset, tableOf, textOf } from './file.rules';

describe('a look into a bank’s file', () => {
  it('finds the header below titles, whatever else its cells hold', () => {
    const text =
      'Account;1\r\nFrom;01.03.2026;to;31.03.2026\r\n\r\nDay;"Text; ""long""";Amount, EUR\r\n02.03.2026;"a,b,c,d,e\nf";1,50\r\n';
    expect(tableOf(text)).toEqual({
      header: ['Day', 'Text; "long"', 'Amount, EUR'],
      rows: [['02.03.2026', 'a,b,c,d,e f', '1,50']],
    });
    expect(tableOf('%PDF-1.7\nstream')).toBeUndefined();
  });

  it('tells UTF-8 from Windows’ characters, and follows a byte order mark', () => {
    expect(likelyCharset(Buffer.from('Empfänger;ä').subarray(0, -1))).toBe('utf-8');
    expect(likelyCharset(Buffer.from('Empfänger', 'latin1'))).toBe('windows-1252');
    expect(textOf(Buffer.from('\ufeffEmpfänger', 'utf16le'), 'windows-1252')).toBe('Empfänger');
  });

  it.each([
    ['2026-03-02 10:00', undefined, '2026-03-02'],
    ['20260302', undefined, '2026-03-02'],
    ['2.3.26', 'DMY', '2026-03-02'],
    ['02/03/2026', 'MDY', '2026-02-03'],
    ['02/03/2026', undefined, undefined],
    ['02/13/2026', undefined, '2026-02-13'],
    ['1.234.567', 'DMY', undefined],
  ] as const)('reads %s in the order %s as %s', (cell, order, day) => {
    expect(dayOf(cell, order)).toBe(day);
  });

  it('takes the latest closing balance, and the latest row', () => {
    const balance = (code: string, day: string) =>
      `<c:Bal><c:Cd>${code}</c:Cd><c:Dt><c:Dt>${day}</c:Dt></c:Dt></c:Bal>`;
    const camt =
      balance('CLBD', '2026-03-03') + balance('CLBD', '2026-03-02') + balance('FWAV', '2026-03-09');
    expect(lastDayOf(camt, null)).toBe('2026-03-03');
    expect(
      lastDayOf('DAY,Amount\n01.04.2026,1\n31.03.2026,2\nTotal,3', { date: 'Day', dateOrder: 'DMY' }),
    ).toBe('2026-04-01');
  });
});
