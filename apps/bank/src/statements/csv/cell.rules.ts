import { parseAmountOrZero, withAsciiDigits } from '@app/money';
import { dayFrom } from '../day.rules';
import type { CsvColumns } from '../statement.content';
import { quoted, unreadable } from '../statement.errors';

export interface Cell {
  row: number;
  column: string;
  text: string;
}

export const badCell = ({ row, column, text }: Cell, fault: string): Error =>
  unreadable(`Row ${row}, column ${quoted(column)}: ${quoted(text)} ${fault}.`);

/** What a cell means under each convention that it fits. */
type Readings<Value> = [convention: string, value: Value][];

/**
 * A cell that fits two conventions follows the file's other cells. It is refused if they do not tell, and never guessed.
 */
function byConsensus<Value>(
  cells: Cell[],
  read: (cell: Cell) => Readings<Value>,
  cure: string,
): Map<Cell, Value> {
  const all = cells.map((cell) => ({ cell, readings: read(cell) }));
  const proven = new Set(
    all.flatMap(({ readings }) => (readings.length === 1 ? readings.map(([name]) => name) : [])),
  );
  proven.delete('any');
  return new Map(
    all.map(({ cell, readings }) => {
      const fitting =
        readings.length > 1 && proven.size === 1 ? readings.filter(([name]) => proven.has(name)) : readings;
      const [only, ...others] = new Set(fitting.map(([, value]) => value));
      if (only === undefined || others.length > 0) throw badCell(cell, `can be read in two ways. ${cure}`);
      return [cell, only];
    }),
  );
}

const SIGNED = /^(?<before>[-+(]?)\s*(?<digits>[\d.,' ]*\d[.,]?)\s*(?<after>[-+)]|CR|DR|)$/;
/** In threes, or as in India. */
const GROUPED = /^(?:\d*|[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})$/;

/** Minor units, negative where the cell says so. */
export function amountsOf(cells: Cell[], currency: string): Map<Cell, bigint> {
  const signs = (['code', 'symbol', 'narrowSymbol'] as const).map(
    (currencyDisplay) =>
      new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
        .formatToParts(0)
        .find(({ type }) => type === 'currency')?.value ?? currency,
  );
  const read = (cell: Cell): Readings<string> => {
    const plain = withAsciiDigits(cell.text).toUpperCase().replace(/[−–]/g, '-').replaceAll('’', "'");
    const {
      before = '',
      digits = '',
      after = '',
    } = SIGNED.exec(signs.reduce((text, sign) => text.replace(sign.toUpperCase(), ''), plain).trim())
      ?.groups ?? {};
    const isNegative = ['-', '()', 'DR'].includes(before + after);
    const readings = ['.', ','].flatMap((mark): Readings<string> => {
      const [whole = '', fraction = '', ...more] = digits.trim().split(mark);
      if (!digits || more.length > 0 || !GROUPED.test(whole) || /\D/.test(fraction)) return [];
      return [[mark, `${isNegative ? '-' : '+'}0${whole.replace(/\D/g, '')}.${fraction}0`]];
    });
    if (readings.length === 0 || !(isNegative || ['', '+', 'CR'].includes(before + after)))
      throw badCell(cell, `is no amount in ${currency}`);
    return readings;
  };
  const minorOf = (cell: Cell, text: string): bigint => {
    const parsed = parseAmountOrZero(text.slice(1), currency);
    if (parsed.problem !== undefined) throw badCell(cell, parsed.problem);
    return text.startsWith('-') ? -parsed.amountMinor : parsed.amountMinor;
  };
  const texts = byConsensus(cells, read, 'Save the file with its decimal places');
  return new Map([...texts].map(([cell, text]) => [cell, minorOf(cell, text)]));
}

const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
const TIME = /[t ,]+\d{1,2}:\d\d.*$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+/;

function dayReadings(text: string): Readings<string> {
  const date = withAsciiDigits(text)
    .toLowerCase()
    .replace(TIME, '')
    .replace(WEEKDAY, '')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b/, '');
  const [first = '', second = '', third = '', ...more] =
    /^(\d{4})(\d\d)(\d\d)$/.exec(date)?.slice(1) ?? date.split(/[-/.,\s]+/).filter(Boolean);
  const month = (name: string): number =>
    name.length < 3 ? 0 : MONTHS.findIndex((each) => each.startsWith(name)) + 1;
  const ways = (): [string, string | undefined][] => {
    if (first.length === 4 && !month(first)) return [['any', dayFrom(first, month(second) || second, third)]];
    if (!/^(?:\d\d){1,2}$/.test(third)) return [];
    if (month(first)) return [['any', dayFrom(third, month(first), second)]];
    if (month(second)) return [['any', dayFrom(third, month(second), first)]];
    return [
      ['DMY', dayFrom(third, second, first)],
      ['MDY', dayFrom(third, first, second)],
    ];
  };
  return more.length > 0 ? [] : ways().filter((way): way is [string, string] => way[1] !== undefined);
}

/** A total or a title has words or nothing where a date would be. What starts with a digit must be one. */
export function isMeantAsDay(text: string): boolean {
  return /^\p{Nd}/u.test(text) || dayReadings(text).length > 0;
}

export function daysOf(cells: Cell[], order: CsvColumns['dateOrder']): Map<Cell, string> {
  const orders = new Set<string>();
  const read = (cell: Cell): Readings<string> => {
    const readings = dayReadings(cell.text).filter(([name]) => name === 'any' || name === (order ?? name));
    if (readings.length === 0)
      throw badCell(cell, order ? `is no date in the account's order, ${order}` : 'is no date');
    if (readings.length === 1) orders.add(readings[0]?.[0] ?? '');
    if (orders.has('DMY') && orders.has('MDY'))
      throw badCell(cell, 'has its day and month the other way round than the rows above');
    return readings;
  };
  return byConsensus(cells, read, "Set the account's dateOrder");
}
