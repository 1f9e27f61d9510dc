import type { Entry } from './entry.dto';

/** The byte-order mark is how spreadsheets know that a CSV file is UTF-8. */
export const STATEMENT_HEADER =
  '\uFEFFid,transactionId,amount,balanceAfter,currency,description,createdAt\r\n';

export function statementLine(entry: Entry): string {
  const { id, transactionId, amount, balanceAfter, currency, description, createdAt } = entry;
  return `${id},${transactionId},${amount},${balanceAfter},${currency},${textCell(description)},${createdAt}\r\n`;
}

/** Quotes alone do not stop a spreadsheet from running a cell as a formula; a leading apostrophe does. */
function textCell(text: string | null): string {
  if (text === null) return '';
  const inert = /^[\s=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}
