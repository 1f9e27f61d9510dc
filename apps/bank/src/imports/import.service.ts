import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql } from 'kysely';
import { BankingContract } from '@app/contracts';
import { AuditTrail, ChangedMeanwhile, Database, newIdentity } from '@app/platform';
import type { Caller } from '@app/security';
import { findAccount } from '../accounts/account.service';
import { AccountNotActive, StatementWaits } from '../bank.errors';
import { balanceOf } from '../bank.fields';
import { personToStore } from '../bank.person';
import type { BankSettings } from '../bank.settings';
import type { AccountRow, BankTables, Db, StatementRow } from '../bank.tables';
import { BookingWorker } from '../lines/booking.worker';
import { LineJudge } from '../lines/line.judge';
import { mayCredit, type Tried } from '../lines/line.rules';
import { Reconciler } from '../movements/reconciler';
import { type BankLine, type Statement, totalOf } from '../statements/statement.content';
import { readStatement } from '../statements/statement.reader';
import { BankStatementDto, NO_LINES, type Tally, toStatement, UploadQuery } from './import.dto';
import { type Plan, planOf } from './import.plan';

const LINES_AT_ONCE = 1_000;

/** Takes a file in. It stores all of it or nothing, and leaves the booking to the worker. */
@Injectable()
export class ImportService {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly audit: AuditTrail,
    private readonly config: ConfigService<BankSettings, true>,
    private readonly banking: BankingContract,
    private readonly reconciler: Reconciler,
    private readonly worker: BookingWorker,
  ) {}

  async upload(
    caller: Caller,
    accountId: string,
    file: AsyncIterable<Buffer>,
    query: UploadQuery,
  ): Promise<BankStatementDto> {
    const account = await findAccount(this.db, accountId);
    if (account.status !== 'Active') throw new AccountNotActive();
    await refuseWhileOneWaits(this.db, accountId);
    const { statement, gzipped } = await readAndKeep(file, account, query);
    const isDryRun = query.dryRun === 'true';

    const { row, added } = await this.reconciler.inTurn(async (db) => {
      if ((await findAccount(db, accountId)).version !== account.version)
        throw new ChangedMeanwhile({
          detail: 'The account was changed during the upload. Send the file again.',
        });
      await refuseWhileOneWaits(db, accountId);
      const plan = await planOf(db, account, statement);
      const lines = plan.added.map((line) => ({
        ...line,
        id: newIdentity().id,
        accountId,
        currency: account.currency,
        restMinor: line.amountMinor,
      }));
      const draft = rowOf(caller, account, statement, plan, totalOf(lines.filter(mayCredit)), query.fileName);
      if (plan.isNews && !(await this.mayBookAlone(caller, draft, isDryRun)))
        Object.assign(draft, { status: 'InReview', counts: false });
      if (!isDryRun) await this.store(db, draft, lines, gzipped);
      return { row: draft, added: lines };
    });
    if (isDryRun) return Object.assign(toStatement(row, await this.foresee(added)), { id: null });
    this.worker.wake();
    return toStatement(row, { due: added.length, booked: 0, matched: 0, open: 0 });
  }

  /** A statement makes money from a file. */
  private async mayBookAlone(
    caller: Caller,
    { id, currency, topUpsMinor }: StatementRow,
    isDryRun: boolean,
  ): Promise<boolean> {
    if (caller.serviceClient !== undefined)
      return this.config.get('Banking', { infer: true }).TrustServiceStatements;
    if (topUpsMinor === 0n) return true;
    return (
      await this.banking.allow({
        id,
        callerId: caller.id,
        currency,
        amountMinor: String(topUpsMinor),
        isDryRun,
      })
    ).fits;
  }

  private store(
    db: Db,
    row: StatementRow,
    lines: (BankLine & { id: string })[],
    gzipped: Buffer,
  ): Promise<void> {
    const { id, accountId, currency, counts } = row;
    return db.transaction().execute(async (inOne) => {
      await inOne.insertInto('bank.statements').values(row).execute();
      await inOne.insertInto('bank.files').values({ statementId: id, gzipped }).execute();
      for (let from = 0; from < lines.length; from += LINES_AT_ONCE) {
        const json = JSON.stringify(lines.slice(from, from + LINES_AT_ONCE), (_, value: unknown) =>
          typeof value === 'bigint' ? String(value) : value,
        );
        await sql`
          insert into bank.lines (id, day, amount_minor, bank_reference, end_to_end_id, batch_id, text, payer_name, payer_account, is_return,
            rest_minor, account_id, statement_id, currency, status, is_due)
          select *, "amountMinor", ${accountId}::uuid, ${id}::uuid, ${currency}, ${counts ? 'Open' : 'InReview'}, ${counts}::boolean
          from json_to_recordset(${json}) as line (id uuid, day text, "amountMinor" bigint, "bankReference" text, "endToEndId" text,
            "batchId" text, text text, "payerName" text, "payerAccount" text, "isReturn" boolean)`.execute(
          inOne,
        );
      }
      const { status, closingDate, closingBalance, newLines, topUps } = toStatement(row, NO_LINES);
      await this.audit.record(inOne, {
        action: 'statement.upload',
        subjectId: id,
        after: { accountId, status, closingDate, closingBalance, newLines, topUps },
      });
    });
  }

  private async foresee(lines: (Tried & { id: string })[]): Promise<Tally> {
    await this.reconciler.upToDate(() => Promise.resolve());
    const judge = new LineJudge(this.db);
    const tally = { ...NO_LINES };

    for (const part of [
      lines.filter((line) => line.amountMinor < 0n),
      lines.filter((line) => line.amountMinor > 0n),
    ])
      while (part.length > 0)
        for (const { line, verdict } of await judge.judge(part.splice(0, LINES_AT_ONCE))) {
          if (verdict.is !== 'Tied') tally[verdict.is === 'Open' ? 'open' : 'booked'] += 1;
          else if (totalOf(verdict.movements) !== line.amountMinor) tally.open += 1;
          else
            tally[verdict.movements.every(({ status }) => status === 'Processing') ? 'booked' : 'matched'] +=
              1;
          // Its return may be in the same file.
          if (verdict.is === 'Tied')
            for (const each of verdict.movements) if (each.isPayout) each.status = 'Completed';
        }
    return tally;
  }
}

export async function refuseWhileOneWaits(db: Db, accountId: string): Promise<void> {
  const waiting = await db
    .selectFrom('bank.statements')
    .select('id')
    .where('accountId', '=', accountId)
    .where(sql<boolean>`(status = 'InReview' or (void_requested_by is not null and status <> 'Voided'))`)
    .executeTakeFirst();
  if (waiting) throw new StatementWaits({ members: { statementId: waiting.id } });
}

/** Only the packed file stays in memory. */
async function readAndKeep(
  file: AsyncIterable<Buffer>,
  account: AccountRow,
  { closingBalance, closingDate }: UploadQuery,
): Promise<{ statement: Statement; gzipped: Buffer }> {
  const { currency, iban, accountNumber, csv, openingDate } = account;
  const closing = {
    day: closingDate,
    amountMinor:
      closingBalance === undefined ? undefined : balanceOf('closingBalance', closingBalance, currency),
  };
  const packer = createGzip({ level: 1 });
  const packed = buffer(packer);
  async function* copied(): AsyncGenerator<Buffer> {
    for await (const chunk of file) {
      if (!packer.write(chunk)) await once(packer, 'drain');
      yield chunk;
    }
  }
  const statement = await readStatement(
    copied(),
    { number: iban ?? accountNumber ?? '', currency, openingDate, csv: csv ?? undefined },
    closing,
  ).finally(() => packer.end());
  return { statement, gzipped: await packed };
}

function rowOf(
  caller: Caller,
  { id: accountId, currency }: AccountRow,
  statement: Statement,
  plan: Plan,
  topUpsMinor: bigint,
  fileName?: string,
): StatementRow {
  const lastNumber = statement.sequenceNumbers.at(-1);
  return {
    ...newIdentity(),
    accountId,
    status: plan.added.length > 0 ? 'Booking' : 'Booked',
    counts: plan.isNews,
    fileName: fileName ?? null,
    currency,
    closingDate: statement.closing.day,
    closingMinor: statement.closing.amountMinor,
    lines: statement.lines.length,
    newLines: plan.added.length,
    topUpsMinor,
    lastSequenceNumber: Number.isSafeInteger(lastNumber) ? BigInt(lastNumber as number) : null,
    missingSequenceNumbers: plan.missingSequenceNumbers,
    uploadedBy: caller.id,
    person: personToStore(),
    approvedBy: null,
    voidRequestedBy: null,
    voidReason: null,
    version: 1,
  };
}
