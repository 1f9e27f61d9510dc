import { Readable } from 'node:stream';
import type { Cell, Column, Table } from './export.table';

/** It is how spreadsheets know that a CSV file is UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

export function csvOf({ columns, parts }: Table): Readable {
  const line = (row: Cell[]): string =>
    `${columns.map((column, at) => cellOf(column, row[at] ?? null)).join()}\r\n`;
  async function* text(): AsyncGenerator<string> {
    yield `${BYTE_ORDER_MARK}${columns.map(({ name }) => name).join()}\r\n`;
    for await (const rows of parts) yield rows.map(line).join('');
  }
  return Readable.from(text(), { objectMode: false });
}

function cellOf({ kind }: Column, value: Cell): string {
  if (value === null) return '';
  return kind === 'text' ? textCell(String(value)) : String(value);
}

/** Quotes alone do not stop a spreadsheet from running a cell as a formula; a leading apostrophe does. */
function textCell(text: string): string {
  const inert = /^[\s=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}
