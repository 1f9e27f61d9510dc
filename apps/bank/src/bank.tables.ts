import type { Report } from './reports/report.dto';
import type { BankMovement, BankOrder, FiledPayout, Person } from '@app/contracts';
import type { Generated, Kysely, Selectable } from 'kysely';
import type { BankLine, CsvColumns } from './statements/statement.content';

export const STATEMENT_STATUSES = ['InReview', 'Booking', 'Booked', 'Rejected', 'Voiding', 'Voided'] as const;
export const LINE_STATUSES = ['Open', 'Booked', 'Matched', 'InReview', 'Voided'] as const;

/** Why a line waits for a person. */
export const OPEN_REASONS = [
  /** A debit with the id of a payout or a file that does not fit it: it may have been paid twice. */
  'suspect_debit',
  /** The bank debited a whole file, of which some payouts have failed. */
  'rest',
  'unknown_return',
  /** It may be a transaction that is there already. */
  'possible_duplicate',
  'several_references',
  'no_reference',
  /** See its `failureCode`. */
  'refused',
  /** Its transaction was reversed or failed, or its match was undone. */
  'reopened',
  /** What differed between the bank and the books at an account's opening. */
  'opening',
] as const;
export type OpenReason = (typeof OPEN_REASONS)[number];

/** What customers are shown of an account. */
export interface ShownDetails {
  currency: string;
  holderName: string;
  iban: string | null;
  accountNumber: string | null;
  bic: string | null;
  routingNumber: string | null;
  takesTopUps: boolean;
}

export interface AccountRow extends ShownDetails {
  id: string;
  status: 'InReview' | 'Active' | 'Rejected';
  name: string;
  openingDate: string;
  openingMinor: bigint;
  paysOut: boolean;
  csv: CsvColumns | null;
  waitingChange: Partial<ShownDetails> | null;
  requestedBy: string | null;
  createdAt: Date;
  version: number;
}

export interface Closing {
  closingDate: string;
  closingMinor: bigint;
}

export interface StatementRow extends Closing {
  id: string;
  accountId: string;
  status: (typeof STATEMENT_STATUSES)[number];
  fileName: string | null;
  currency: string;
  lines: number;
  newLines: number;
  /** Its lines and its closing are the account's. One with no new line and no later closing never counts. */
  counts: boolean;
  topUpsMinor: bigint;
  lastSequenceNumber: bigint | null;
  missingSequenceNumbers: number[];
  uploadedBy: string;
  /** In whose name the worker books its lines, or voids them. */
  person: Person;
  approvedBy: string | null;
  voidRequestedBy: string | null;
  voidReason: string | null;
  /** One route decides both an upload and its voiding, so an approval can say which it has seen. */
  version: number;
  createdAt: Date;
}

/** Another module's transaction against `Settlement`, as it was last heard of, and what this module has made of it. */
export interface MovementRow extends Omit<BankMovement, 'amountMinor' | 'completedAtMs'> {
  amountMinor: bigint;
  completedAt: Date | null;
  /** The line that accounts for it. */
  lineId: string | null;
  /** It is a payout, which that line settled. */
  isSettledByLine: boolean;
  /** Staff have reversed it in the books alone, or it is that reversal. */
  isCancelled: boolean;
}

export interface PayoutFileRow {
  id: string;
  accountId: string;
  status: 'Making' | 'Ready' | 'Fetched' | 'Empty';
  payouts: FiledPayout[];
  /** Written at the first download, and never again. */
  content: string | null;
  fetches: { fetchedBy: string; fetchedAt: string }[];
  person: Person;
  createdBy: string;
  createdAt: Date;
}

/** A day is text, as `2026-01-31`, since a driver would read a `date` in the machine's time zone. */
export interface BankTables {
  'bank.accounts': AccountRow;
  'bank.statements': StatementRow;
  'bank.files': { statementId: string; gzipped: Buffer };
  'bank.lines': BankLine & {
    id: string;
    accountId: string;
    /** An account's opening item has none. */
    statementId: string | null;
    currency: string;
    status: (typeof LINE_STATUSES)[number];
    /** What no transaction, ended or waiting, and no other line accounts for. */
    restMinor: bigint;
    /** The worker is to try it. */
    isDue: Generated<boolean>;
    /** It will never be tried again, since a person has had a say, or it has booked once. */
    isLeftToStaff: Generated<boolean>;
    /** How many transactions it has asked for. Each has a reference of its own. */
    bookings: Generated<number>;
    openBecause: Generated<OpenReason | null>;
    failureCode: Generated<string | null>;
    /** The payout and the payout file whose ids it has. */
    payoutId: Generated<string | null>;
    fileId: Generated<string | null>;
  };
  /** The first line takes over so much of the other. */
  'bank.offsets': { lineId: string; otherLineId: string; amountMinor: bigint };
  'bank.movements': MovementRow;
  /** What the transaction module is being asked to do. One stays until it has an answer, so a crash repeats it. */
  'bank.orders': { id: Generated<bigint>; lineId: string; terms: BankOrder; person: Person };
  'bank.payoutFiles': PayoutFileRow;
  'bank.reports': { id: string; currency: string; figures: Report; note: string | null; signedBy: string };
}

export type LineRow = Selectable<BankTables['bank.lines']>;
export type Db = Kysely<BankTables>;
