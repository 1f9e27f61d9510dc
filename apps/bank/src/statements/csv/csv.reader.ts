import {
  type Balance,
  type BankLine,
  type CsvColumns,
  MAX_LINES,
  type Statement,
  tidied,
} from '../statement.content';
import { StatementTooLarge, unreadable } from '../statement.errors';
import { closingBalanceOf } from './balance.rules';
import { amountsOf, badCell, type Cell, daysOf, isMeantAsDay } from './cell.rules';
import { type Row, scanRows } from './row.scanner';

export async function readCsv(
  text: AsyncIterableIterator<string>,
  columns: CsvColumns,
  currency: string,
  given: Partial<Balance>,
): Promise<Statement> {
  const { date, amount, credit, debit, balance, reference, payerName, payerAccount, texts } = columns;
  const named = [date, amount, credit, debit, balance, reference, payerName, payerAccount, ...texts];
  const all = await scanRows(
    text,
    named.filter((name) => name !== undefined),
    currency,
  );
  const filled = (row: Row, name: string | undefined): Cell | undefined => {
    const cell = name === undefined ? undefined : row(name);
    return cell && /[^\s\p{Pd}]/u.test(cell.text) ? cell : undefined;
  };

  // Above the first date and below the last are titles, totals, and what the bank has not booked yet.
  const hasDay = (row: Row): boolean => isMeantAsDay(row(date).text);
  const rows = all
    .slice(all.findIndex(hasDay), all.findLastIndex(hasDay) + 1)
    .map((row) => ({
      row,
      day: row(date),
      amount: filled(row, amount),
      credit: filled(row, credit),
      debit: filled(row, debit),
      balance: filled(row, balance),
    }))
    .filter((each) => each.amount ?? each.credit ?? each.debit);
  if (rows.length > MAX_LINES) throw new StatementTooLarge();

  const days = daysOf(
    rows.map(({ day }) => day),
    columns.dateOrder,
  );
  const amounts = amountsOf(
    rows.flatMap((each) => [each.amount, each.credit, each.debit, each.balance]).filter((cell) => !!cell),
    currency,
  );
  const minorOf = (cell: Cell | undefined): bigint => (cell && amounts.get(cell)) ?? 0n;
  // Some banks write their debits with a minus. Among others that have none, it would be a credit.
  const debitSign = rows.some((each) => minorOf(each.debit) > 0n) ? -1n : 1n;

  const steps = rows.map((each) => {
    const line: BankLine = {
      day: days.get(each.day) as string,
      amountMinor: minorOf(each.amount) + minorOf(each.credit) + debitSign * minorOf(each.debit),
      bankReference: filled(each.row, reference)?.text ?? null,
      endToEndId: null,
      batchId: null,
      text: tidied(texts.map((name) => each.row(name).text).join(' ')),
      payerName: filled(each.row, payerName)?.text ?? null,
      payerAccount: filled(each.row, payerAccount)?.text ?? null,
      isReturn: false,
    };
    if (each.debit && debitSign * minorOf(each.debit) > 0n)
      throw badCell(each.debit, 'has a minus, unlike other debits, and so may be a credit');
    if (each.credit && minorOf(each.credit) < 0n) throw badCell(each.credit, 'is a credit with a minus');
    if (each.debit && minorOf(each.debit) !== 0n && minorOf(each.credit) !== 0n)
      throw badCell(each.debit, 'stands beside a credit');
    return { ...line, line, afterMinor: each.balance && minorOf(each.balance) };
  });
  const lines = steps.map(({ line }) => line).filter(({ amountMinor }) => amountMinor !== 0n);

  const day =
    given.day ??
    steps
      .map((step) => step.day)
      .sort()
      .at(-1);
  const amountMinor = given.amountMinor ?? closingBalanceOf(steps);
  if (day === undefined || amountMinor === undefined || (!balance && given.day === undefined))
    throw unreadable('This file does not tell its closing balance. Give closingBalance and closingDate.');
  return { lines, closing: { day, amountMinor }, sequenceNumbers: [] };
}
