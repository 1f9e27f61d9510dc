import { Injectable } from '@nestjs/common';
import { type SelectQueryBuilder, sql } from 'kysely';
import { CustomerContract } from '@app/contracts';
import { formatAmount, withAsciiDigits } from '@app/money';
import { Database, MAX_BATCH_SIZE, orNotFound, pageInOrder, toPage } from '@app/platform';
import { balanceOf } from '../bank.fields';
import type { BankTables, Db, LineRow } from '../bank.tables';
import { candidatesOf, MOST_CANDIDATES, selectCandidates, wordsOf } from '../movements/candidate.finder';
import { IS_OWN } from '../movements/line.balancer';
import { Reconciler } from '../movements/reconciler';
import { customersNamedIn } from '../top-ups/reference.rules';
import {
  BankLineDto,
  BankLinePageDto,
  BankMovementPageDto,
  CandidatesQuery,
  LinesQuery,
  toMovement,
} from './line.dto';

export type ShownLine = LineRow & { isBusy: boolean; transactionIds: string[]; lineIds: string[] };

export function selectLines(db: Db): SelectQueryBuilder<BankTables, 'bank.lines', ShownLine> {
  return db
    .selectFrom('bank.lines')
    .selectAll()
    .select([
      sql<boolean>`is_due or exists (select from bank.orders where line_id = lines.id)
        or exists (select from bank.movements where line_id = lines.id and status <> 'Completed' and ${IS_OWN})`.as(
        'isBusy',
      ),
      sql<string[]>`array(select id::text from bank.movements where line_id = lines.id order by id)`.as(
        'transactionIds',
      ),
      sql<string[]>`array(select other_line_id::text from bank.offsets where line_id = lines.id
        union select line_id::text from bank.offsets where other_line_id = lines.id)`.as('lineIds'),
    ]);
}

const AS_STORED = [
  'id',
  'accountId',
  'statementId',
  'status',
  'currency',
  'bankReference',
  'endToEndId',
  'text',
  'payerName',
  'payerAccount',
  'isReturn',
  'isBusy',
  'transactionIds',
  'lineIds',
] as const;

/** What may be a customer number: also that of a reference which has a slip in it. */
function numbersIn(line: LineRow): string[] {
  const words = withAsciiDigits(wordsOf(line));
  const bare = [words, words.replace(/[\s-]/g, '')].flatMap(
    (text) => text.match(/(?<!\d)\d{8}(?!\d)/g) ?? [],
  );
  return [...new Set([...customersNamedIn(words), ...bare])].slice(0, 5);
}

@Injectable()
export class LineReader {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly customers: CustomerContract,
    private readonly reconciler: Reconciler,
  ) {}

  async get(id: string): Promise<BankLineDto> {
    const line = orNotFound(await selectLines(this.db).where('id', '=', id).executeTakeFirst());
    return (await this.viewOf([line]))(line);
  }

  async list(query: LinesQuery): Promise<BankLinePageDto> {
    const { status, accountId, statementId, currency, transactionId } = query;
    let lines = // An opening at which nothing differed is no item.
      selectLines(this.db).where((where) => where.and({ status, accountId, statementId, currency }))
        .where(sql<boolean>`(statement_id is not null or status = 'Open' or exists (select from bank.movements where line_id = lines.id)
        or exists (select from bank.offsets where lines.id in (line_id, other_line_id)))`);
    if (!status && !statementId) lines = lines.where('status', 'not in', ['InReview', 'Voided']);
    if (transactionId)
      lines = lines.where(
        'id',
        '=',
        sql<string>`(select line_id from bank.movements where id = ${transactionId})`,
      );
    const rows = await pageInOrder(lines, query, query.order === 'oldest' ? 'asc' : 'desc').execute();
    return toPage(rows, query, await this.viewOf(rows));
  }

  candidates(query: CandidatesQuery): Promise<BankMovementPageDto> {
    const { currency, customerNumber, source, from, to, limit, cursor } = query;
    const amountMinor = query.amount === undefined ? undefined : balanceOf('amount', query.amount, currency);
    return this.reconciler.upToDate(async (db) => {
      const found = selectCandidates(db, currency, { source, from, to }).where((where) =>
        where.and({ customerNumber, amountMinor }),
      );
      return toPage(await pageInOrder(found, { limit, cursor }, 'desc').execute(), query, toMovement);
    });
  }

  private async viewOf(lines: ShownLine[]): Promise<(line: ShownLine) => BankLineDto> {
    const open = lines.filter(({ status, isBusy }) => status === 'Open' && !isBusy);
    const candidates = await candidatesOf(this.db, open);
    const numbers = [...new Set(open.filter(({ restMinor }) => restMinor > 0n).flatMap(numbersIn))];
    const existing = new Set<string | undefined>();
    while (numbers.length > 0)
      for (const customer of await this.customers.find(
        numbers.splice(0, MAX_BATCH_SIZE).map((customerNumber) => ({ customerNumber })),
      ))
        existing.add(customer?.customerNumber);

    return (line) => {
      const { currency } = line;
      const likely = candidates[open.indexOf(line)];
      return {
        ...(Object.fromEntries(AS_STORED.map((name) => [name, line[name]])) as Pick<
          ShownLine,
          (typeof AS_STORED)[number]
        >),
        date: line.day,
        amount: formatAmount(line.amountMinor, currency),
        rest: formatAmount(line.restMinor, currency),
        openBecause: likely ? line.openBecause : null,
        failureCode: likely ? line.failureCode : null,
        suggestion: likely
          ? {
              candidates: likely.slice(0, MOST_CANDIDATES).map(toMovement),
              customerNumber:
                (line.restMinor > 0n ? numbersIn(line).find((number) => existing.has(number)) : null) ?? null,
              payoutId: line.payoutId,
              payoutFileId: line.fileId,
            }
          : null,
      };
    };
  }
}
