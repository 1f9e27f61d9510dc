import { sql } from 'kysely';
import { DAY_MS } from '@app/platform';
import { closingsOf } from '../accounts/account.closing';
import type { AccountRow, Db } from '../bank.tables';
import { newLinesOf } from '../statements/import.rules';
import { type BankLine, type Statement, tidied, totalOf } from '../statements/statement.content';

const MOST_MISSING_SHOWN = 20;
/** A bank in the far east has begun a day that much before UTC. */
const AHEAD_MS = (14 / 24) * DAY_MS;

/** What a file would add to an account. */
export interface Plan {
  added: BankLine[];
  /** It has a new line or a later closing. */
  isNews: boolean;
  missingSequenceNumbers: number[];
}

function cut(text: string | null, length: number): string | null {
  if (text === null) return null;
  const whole = tidied(text.replace(/\p{Surrogate}/gu, ''));
  return (
    (whole.length <= length
      ? whole
      : Array.from(whole.slice(0, 2 * length))
          .slice(0, length)
          .join('')) || null
  );
}

/** As it is stored, and so as a later file is compared with it. */
function storable(line: BankLine): BankLine {
  return {
    ...line,
    text: cut(line.text, 4_000) ?? '',
    bankReference: cut(line.bankReference, 100),
    endToEndId: cut(line.endToEndId, 100),
    batchId: cut(line.batchId, 100),
    payerName: cut(line.payerName, 70),
    payerAccount: cut(line.payerAccount, 40),
  };
}

/** It reads only the stored days that the file can touch, so an import does not slow as history grows. It throws unless the file adds up. */
export async function planOf(db: Db, account: AccountRow, statement: Statement): Promise<Plan> {
  const { id, currency, openingDate } = account;
  const latest = (await closingsOf(db, [id])).get(id);
  const ofAccount = db
    .selectFrom('bank.lines')
    .where('accountId', '=', id)
    .where('statementId', 'is not', null)
    .where('status', '<>', 'Voided');
  const last = await ofAccount.select('day').orderBy('day', 'desc').limit(1).executeTakeFirst();
  const from = [statement.closing, ...statement.lines].reduce(
    (first, { day }) => (day < first ? day : first),
    last?.day ?? openingDate,
  );
  const lines = await ofAccount
    .selectAll()
    .where(sql<boolean>`day >= ${from}`)
    .execute();
  // All stored lines lead to the latest closing, so the earlier ones lead to this.
  const amountMinor = latest ? latest.closingMinor - totalOf(lines) : account.openingMinor;

  const added = newLinesOf(
    { ...statement, lines: statement.lines.filter((line) => line.amountMinor !== 0n).map(storable) },
    { currency, opening: { day: openingDate, amountMinor }, lines, closedOn: latest?.closingDate },
    new Date(Date.now() + AHEAD_MS).toISOString().slice(0, 10),
  );
  return {
    added,
    isNews: added.length > 0 || statement.closing.day > (latest?.closingDate ?? ''),
    missingSequenceNumbers: gapsIn(statement.sequenceNumbers, latest?.lastSequenceNumber ?? null),
  };
}

/** A missing day may sum to zero, and then only the bank's own numbers show it. */
function gapsIn(numbers: number[], lastStored: bigint | null): number[] {
  const missing: number[] = [];
  const first = lastStored === null ? (numbers[0] ?? 0) : Number(lastStored) + 1;
  for (
    let number = first;
    number < (numbers.at(-1) ?? 0) && missing.length < MOST_MISSING_SHOWN;
    number += 1
  ) {
    if (!Number.isSafeInteger(number)) break;
    if (!numbers.includes(number)) missing.push(number);
  }
  return missing;
}
