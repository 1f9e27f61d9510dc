import { once } from 'node:events';
import { PassThrough, pipeline, Readable } from 'node:stream';
import type { Cell, Column, Table } from './export.table';

/** A spreadsheet rounds a number that has more. */
const MOST_DIGITS = 15;
const COLUMN_WIDTH = 24;
/** A column has one format, and currencies have up to four decimal places. */
const AMOUNT_FORMAT = '#,##0.00##';
const TEXT_FORMAT = '@';

/** Rows beyond the most that a sheet holds go on in further sheets. */
export async function workbookOf({ columns, parts }: Table): Promise<Readable> {
  const { writeXlsxStream } = await import('hucre/xlsx');
  const file = new PassThrough();
  async function* rows(): AsyncGenerator<(Cell | number)[]> {
    for await (const part of parts) {
      yield* part.map((row) => columns.map((column, at) => cellOf(column, row[at] ?? null)));
      // Node's compression takes all that it is given, so it would not pass on the pace of a slow download.
      if (file.writableNeedDrain) await once(file, 'drain');
      if (file.destroyed) return;
    }
  }
  const workbook = writeXlsxStream(rows(), {
    name: 'Export',
    freezePane: { rows: 1 },
    columns: columns.map(({ name, kind }) => ({
      header: name,
      width: COLUMN_WIDTH,
      numFmt: kind === 'amount' ? AMOUNT_FORMAT : TEXT_FORMAT,
    })),
  });
  // A failure destroys `file`, and so reaches whoever reads it.
  return pipeline(Readable.from(workbook, { objectMode: false }), file, () => undefined);
}

function cellOf({ kind }: Column, value: Cell): Cell | number {
  if (typeof value !== 'string') return value;
  const isExactNumber = kind === 'amount' && value.replace(/\D/g, '').length <= MOST_DIGITS;
  return isExactNumber ? Number(value) : escaped(value);
}

/** What the library leaves as it is: text that reads as the format's escape, and two characters that XML forbids. */
function escaped(text: string): string {
  return text.replace(
    /_(?=x[\da-f]{4})|[\ufffe\uffff]/gi,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
