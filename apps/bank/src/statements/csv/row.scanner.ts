import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { isCurrency } from '@app/money';
import { MAX_LINES, tidied } from '../statement.content';
import { quoted, StatementTooLarge, unreadable } from '../statement.errors';
import type { Cell } from './cell.rules';

const SEPARATORS = [',', ';', '\t', '|'];
/** The header must be within these. */
const HEAD_CHARACTERS = 32_000;
const OPTIONS = {
  relaxColumnCount: true,
  relaxQuotes: true,
  recordDelimiter: ['\r\n', '\n', '\r'],
  maxRecordSize: 64_000,
  ltrim: true,
};
/** Room for titles and totals. */
const MAX_ROWS = MAX_LINES + 200;

/** A row's cells, by the names that were asked for. */
export type Row = (column: string) => Cell;

const keyOf = (name: string): string =>
  tidied(name)
    .toLowerCase()
    .replace(/ı|i\u0307/g, 'i');

const CURRENCY_COLUMNS = [
  'currency',
  'ccy',
  'währung',
  'waehrung',
  'devise',
  'monn.',
  'moneda',
  'munt',
  'para birimi',
];

/** The rows below the header. The separator is the one under which all `columns` appear in one row. */
export async function scanRows(
  text: AsyncIterableIterator<string>,
  columns: string[],
  currency: string,
): Promise<Row[]> {
  let head = '';
  while (head.length < HEAD_CHARACTERS) {
    const next = await text.next();
    if (next.done) break;
    head += next.value;
  }
  const { delimiter, header, offset } = findHeader(head.slice(0, HEAD_CHARACTERS), columns);
  const rowsAbove = head.slice(0, offset).split(/\r\n|\n|\r/).length - 1;

  async function* fromHeader(): AsyncGenerator<string> {
    yield head.slice(offset);
    yield* text;
  }
  const source = Readable.from(fromHeader());
  const parser = parse({ ...OPTIONS, delimiter });
  source.on('error', (error) => parser.destroy(error)).pipe(parser);
  const places = new Map(columns.map((column) => [column, header.indexOf(keyOf(column))]));
  const rows: Row[] = [];
  let count = rowsAbove;
  const currencies = new Set<string>();
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      const row = ++count;
      const texts = new Map([...places].map(([column, place]) => [column, tidied(record[place] ?? '')]));
      // A header may be repeated on each page.
      if ([...texts].every(([column, each]) => each === '' || keyOf(each) === keyOf(column))) continue;
      if (record.slice(header.length).some((each) => each.trim()))
        throw unreadable(
          `Row ${row} has more cells than the header. A cell with ${quoted(delimiter)} in it must be in quotes.`,
        );
      const code = tidied(
        record[header.findIndex((name) => CURRENCY_COLUMNS.includes(name))] ?? '',
      ).toUpperCase();
      if (isCurrency(code)) currencies.add(code);
      if (rows.push((column) => ({ row, column, text: texts.get(column) ?? '' })) > MAX_ROWS)
        throw new StatementTooLarge();
    }
  } catch (error) {
    throw error instanceof CsvError
      ? unreadable(`This file is cut off, or a quote is not closed, after row ${count}.`)
      : error;
  } finally {
    source.destroy();
  }
  // A CSV file names no account. Some of its rows may be purchases abroad, but with no row of this currency it is another account's.
  if (currencies.size > 0 && !currencies.has(currency))
    throw unreadable(`This file is in ${[...currencies].join(', ')}, and the account in ${currency}.`);
  return rows;
}

function findHeader(
  head: string,
  columns: string[],
): { delimiter: string; header: string[]; offset: number } {
  let lacking = columns;
  for (const { 0: line, index: offset } of head.matchAll(/[^\r\n]+/g)) {
    for (const delimiter of SEPARATORS.filter((each) => line.includes(each))) {
      const [record = []] = parseAtOnce(line, { ...OPTIONS, delimiter, skipRecordsWithError: true });
      const header = record.map(keyOf);
      const missing = columns.filter((column) => !header.includes(keyOf(column)));
      if (missing.length < lacking.length) lacking = missing;
      if (missing.length > 0) continue;
      const twice = columns.find(
        (column) => header.indexOf(keyOf(column)) !== header.lastIndexOf(keyOf(column)),
      );
      if (twice) throw unreadable(`This file has two columns called ${quoted(twice)}.`);
      return { delimiter, header, offset };
    }
  }
  throw unreadable(
    `This file has no column ${lacking.map(quoted).join(', ')}. Check the account's columns and charset.`,
  );
}
