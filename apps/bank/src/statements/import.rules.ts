import { type Balance, type BankLine, type Statement, totalOf } from './statement.content';
import { doesNotAddUp, unreadable } from './statement.errors';

/** What is stored of an account when a file comes. */
export interface Stored {
  currency: string;
  /** The balance at the start of its day. */
  opening: Balance;
  lines: readonly BankLine[];
  /** The latest day for which a statement has given the balance. */
  closedOn?: string;
}

/** Two lines that agree in all this are told apart only by how often they occur, since both can be real. */
export function keyOf({
  day,
  amountMinor,
  bankReference,
  endToEndId,
  text,
}: Pick<BankLine, 'day' | 'amountMinor' | 'bankReference' | 'endToEndId' | 'text'>): string {
  return JSON.stringify([day, String(amountMinor), bankReference, endToEndId, text.toLowerCase()]);
}

/**
 * The lines that a statement adds. It throws unless the opening balance and all lines up to its closing day then add up
 * to the bank's closing balance. `today` is the latest day that has begun anywhere.
 */
export function newLinesOf({ lines, closing }: Statement, stored: Stored, today: string): BankLine[] {
  const { opening, currency } = stored;
  const latest = [closing, ...lines].reduce((last, { day }) => (day > last ? day : last), '');
  if (latest > today)
    throw unreadable(
      `This file has the date ${latest}, which is in the future. Check the order of day and month.`,
    );
  if (latest > closing.day)
    throw unreadable(`This file has a line of ${latest}, after its closing date ${closing.day}.`);
  if (closing.day < opening.day)
    throw unreadable(`This file ends on ${closing.day}, before the account's opening date ${opening.day}.`);

  const unmatched = new Map<string, number>();
  for (const key of stored.lines.map(keyOf)) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  const unknown = lines.filter((line) => {
    const left = unmatched.get(keyOf(line)) ?? 0;
    unmatched.set(keyOf(line), Math.max(left - 1, 0));
    return left === 0 && line.day >= opening.day;
  });

  // A bank may word a line anew. So only the latest day can grow, and only from a file that has all its lines.
  const closedDays = new Set(stored.lines.map(({ day }) => day));
  const lastDay = [...closedDays].sort().at(-1) ?? '';
  if (stored.lines.every((line) => line.day !== lastDay || unmatched.get(keyOf(line)) === 0))
    closedDays.delete(lastDay);
  const added = unknown.filter(({ day }) => !closedDays.has(day));

  const reachedMinor =
    opening.amountMinor + totalOf([...stored.lines, ...added].filter(({ day }) => day <= closing.day));
  const isOlder = closing.day < (stored.closedOn ?? lastDay);
  if (reachedMinor === closing.amountMinor && (!isOlder || totalOf(added) === 0n)) return added;
  // A file of the middle of a day, sent again after that of its end.
  const known = [
    ...stored.lines.filter(({ day }) => day < closing.day),
    ...lines.filter(({ day }) => day === closing.day),
  ];
  if (
    unknown.length === 0 &&
    closing.day <= lastDay &&
    opening.amountMinor + totalOf(known) === closing.amountMinor
  )
    return [];

  const changed = unknown.find(({ day }) => closedDays.has(day));
  const cause = changed
    ? `Its lines of ${changed.day} differ from those that are stored.`
    : isOlder
      ? 'It is older than what is stored, and does not agree with it.'
      : !(stored.closedOn ?? lastDay)
        ? "Check the account's opening balance and date, and that the file starts there."
        : `A statement after ${stored.closedOn ?? lastDay} is probably missing.`;
  const early = lines.filter(({ day }) => day < opening.day).length;
  const leftOut = early > 0 ? ` ${early} of its lines lie before the opening date, and do not count.` : '';
  throw doesNotAddUp(currency, reachedMinor, closing.amountMinor, cause + leftOut);
}
