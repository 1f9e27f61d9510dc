import pg from 'pg';

const parseAnyTime = pg.types.getTypeParser(pg.types.builtins.TIMESTAMPTZ) as (text: string) => unknown;

/** As every session of ours spells a time from the year 1000 to 9999. */
const USUAL = /^[1-9]\d{3}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d+)?\+00$/;
const ZERO = '0'.charCodeAt(0);

/** Reads a `timestamptz` as pg does. pg's own parser takes longer over a row's times than over all its other columns. */
export function parseTime(text: string): unknown {
  if (!USUAL.test(text)) return parseAnyTime(text);
  const end = text.length - '+00'.length;
  const at = (start: number, length: number): number => {
    let value = 0;
    for (let index = start; index < start + length; index += 1)
      value = value * 10 + (index < end ? text.charCodeAt(index) - ZERO : 0);
    return value;
  };
  return new Date(Date.UTC(at(0, 4), at(5, 2) - 1, at(8, 2), at(11, 2), at(14, 2), at(17, 2), at(20, 3)));
}
