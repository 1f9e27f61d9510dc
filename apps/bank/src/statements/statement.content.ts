export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_LINES = 20_000;

/** One movement on a bank account, as a file tells it. */
export interface BankLine {
  /** The bank's booking day, as `2026-01-31`. */
  day: string;
  /** Negative for a debit. */
  amountMinor: bigint;
  /** Banks leave it out, and repeat it. */
  bankReference: string | null;
  endToEndId: string | null;
  /** The id of the payment file that a debit carries out. */
  batchId: string | null;
  /** It names people, so it must never become a description or reach an event. */
  text: string;
  payerName: string | null;
  payerAccount: string | null;
  /** The bank has marked it as a return or a reversal. */
  isReturn: boolean;
}

export interface Balance {
  day: string;
  amountMinor: bigint;
}

/** What a file says of one account. */
export interface Statement {
  lines: BankLine[];
  closing: Balance;
  /** The bank's own numbers for the statements in the file, rising. */
  sequenceNumbers: number[];
}

/** The names of a CSV file's columns. It has `amount`, or else `credit` and `debit`. */
export interface CsvColumns {
  date: string;
  amount?: string;
  credit?: string;
  debit?: string;
  texts: string[];
  reference?: string;
  payerName?: string;
  payerAccount?: string;
  balance?: string;
  charset?: string;
  dateOrder?: 'DMY' | 'MDY';
}

export interface StatementAccount {
  /** An IBAN, or another account number. */
  number: string;
  currency: string;
  openingDate?: string;
  csv?: CsvColumns;
}

export function totalOf(lines: readonly Pick<BankLine, 'amountMinor'>[]): bigint {
  return lines.reduce((sum, { amountMinor }) => sum + amountMinor, 0n);
}

/** One line of text, however the file has wrapped, padded or composed it. Joiners stay, since they are part of some spellings. */
export function tidied(text: string): string {
  return text
    .normalize('NFC')
    .replace(/(?![\u200c\u200d])\p{Cf}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}
