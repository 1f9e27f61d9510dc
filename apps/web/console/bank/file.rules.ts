// The console looks into a bank's file only to offer its columns, and to put several in order. The server reads it.

const SEPARATORS = [',', ';', '\t', '|'];
const DATE = /^(\d{4}|\d\d?)[-./] ?(\d\d?)[-./] ?(\d{4}|\d\d?)(?!\d)|^((?:19|20)\d\d)([01]\d)([0-3]\d)$/;
/** Titles above a header are fewer. */
const MAX_ROWS_ABOVE = 50;

/** The latest row is near one end of a file, and a large one would stall the page. */
const END_CHARACTERS = 100_000;

export type DateOrder = 'DMY' | 'MDY';

export interface CsvTable {
  header: string[];
  rows: string[][];
}

export function isXml(text: string): boolean {
  return /^\s*</.test(text);
}

/** A byte order mark overrules `charset`, as it does on the server. */
export function textOf(bytes: Uint8Array, charset = 'utf-8'): string {
  const marked = { '255,254': 'utf-16le', '254,255': 'utf-16be', '239,187': 'utf-8' }[
    bytes.subarray(0, 2).join()
  ];
  return new TextDecoder(marked ?? charset).decode(bytes);
}

/** What is not UTF-8 is mostly Windows' Western European. */
export function likelyCharset(bytes: Uint8Array): string {
  // The last character may be cut off.
  return textOf(bytes).slice(0, -1).includes('\ufffd') ? 'windows-1252' : 'utf-8';
}

function rowsOf(text: string, separator: string): string[][] {
  const rows: string[][] = [[]];
  const cell = new RegExp(
    ` *(?:"((?:[^"]|"")*)" *|([^${separator}\\r\\n]*))([${separator}]|\\r\\n?|\\n|$)`,
    'gy',
  );
  for (const [, quoted, plain = '', end] of text.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, ' ').trim());
    if (end !== separator) rows.push([]);
  }
  return rows;
}

/** The header is the widest of the first rows that hold no date, under the separator that makes it widest. */
export function tableOf(text: string): CsvTable | undefined {
  const widthOf = (row: string[]): number =>
    row.some((cell) => DATE.test(cell)) ? 0 : row.filter(Boolean).length;
  const tables = SEPARATORS.flatMap((separator) => {
    const all = rowsOf(text, separator);
    return all.slice(0, MAX_ROWS_ABOVE).map((header, place) => ({ header, all, place }));
  });
  const [best] = tables.sort((one, other) => widthOf(other.header) - widthOf(one.header));
  if (!best || widthOf(best.header) < 2) return undefined;
  return { header: best.header, rows: best.all.slice(best.place + 1).filter((row) => row.some(Boolean)) };
}

/** As `2026-01-31`. Where no order is given, only a number above 12 tells the day from the month. */
export function dayOf(cell: string, order?: DateOrder): string | undefined {
  const [first = '', second = '', third = ''] = DATE.exec(cell)?.slice(1).filter(Boolean) ?? [];
  const join = (year: string, month: string, day: string): string | undefined =>
    Number(month) <= 12
      ? `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
      : undefined;
  if (!first) return undefined;
  if (first.length === 4) return join(first, second, third);
  const readings = { DMY: join(third, second, first), MDY: join(third, first, second) };
  if (order) return readings[order];
  return readings.DMY && readings.MDY && first !== second ? undefined : (readings.DMY ?? readings.MDY);
}

/** The latest day of a camt.053 file's balances, or of a CSV file's rows, if that can be told. */
export function lastDayOf(
  text: string,
  csv: { date: string; dateOrder?: DateOrder } | null,
): string | undefined {
  if (isXml(text)) {
    const closings = text.matchAll(/>\s*CLBD\s*<[^]{0,1000}?<(?:\w+:)?Dt(?:Tm)?>\s*(\d{4}-\d\d-\d\d)/g);
    return [...closings]
      .map(([, day]) => day)
      .sort()
      .at(-1);
  }
  const table =
    csv &&
    tableOf(
      text.length > 2 * END_CHARACTERS
        ? `${text.slice(0, END_CHARACTERS)}\n${text.slice(-END_CHARACTERS).replace(/^.*/, '')}`
        : text,
    );
  if (!table) return undefined;
  const place = table.header.findIndex((name) => name.toLowerCase() === csv.date.toLowerCase());
  return table.rows
    .flatMap((row) => dayOf(row[place] ?? '', csv.dateOrder) ?? [])
    .sort()
    .at(-1);
}
