/** The first with `gen_random_uuid()`. */
const OLDEST_VERSION = 13;
/** As much as tokens tolerate. */
const CLOCK_TOLERANCE_MS = 5_000;

export interface ServerFacts {
  version: number;
  encoding: string;
  isReadOnly: boolean;
  fsync: boolean;
  /** Whether any module has its tables in this database already. */
  isInstalled: boolean;
  sharesSessions: boolean;
  /** Of the server's clock, over this process's. */
  clockAheadMs: number;
}

/** Each text names a cause and its cure. */
export interface ServerVerdict {
  refusal?: string;
  warnings: string[];
}

/** What cannot work is refused. An installation that has worked so far goes on, with a warning. */
export function judgeServer(facts: ServerFacts): ServerVerdict {
  return { refusal: refusalOf(facts), warnings: warningsOf(facts) };
}

/** `SQL_ASCII` stores the bytes that it is sent, so text comes back whole. */
function holdsAnyText(encoding: string): boolean {
  return encoding === 'UTF8' || encoding === 'SQL_ASCII';
}

function refusalOf(facts: ServerFacts): string | undefined {
  const { version, encoding, isReadOnly, isInstalled, sharesSessions } = facts;
  if (sharesSessions) {
    return (
      'a pooler in transaction mode shares its sessions, and with them their locks and settings: ' +
      'set pool_mode = session, or connect to PostgreSQL directly'
    );
  }
  if (version < OLDEST_VERSION) return `this is PostgreSQL ${version}: use ${OLDEST_VERSION} or later`;
  if (isInstalled) return undefined;
  if (!holdsAnyText(encoding)) {
    return `the encoding ${encoding} cannot store all text: create the database with "encoding 'UTF8' template template0"`;
  }
  return isReadOnly ? `it is read-only: ${READ_ONLY_CURE}` : undefined;
}

export const READ_ONLY_CURE = 'connect to the primary, or turn default_transaction_read_only off';

function warningsOf({ encoding, isReadOnly, fsync, clockAheadMs }: ServerFacts): string[] {
  const warnings: string[] = [];
  if (!holdsAnyText(encoding)) {
    warnings.push(
      `The database's encoding is ${encoding}, so text with other characters is refused with 400. ` +
        "Dump all modules' schemas, and restore them into a UTF8 database",
    );
  }
  if (isReadOnly) warnings.push(`The database is read-only, so no money can move: ${READ_ONLY_CURE}`);
  if (!fsync)
    warnings.push('PostgreSQL runs with fsync = off, so a power cut can destroy the ledger: turn it on');
  if (Math.abs(clockAheadMs) > CLOCK_TOLERANCE_MS) {
    warnings.push("This machine's clock and PostgreSQL's differ by more than 5 seconds: keep both on NTP");
  }
  return warnings;
}
