import { sql } from 'kysely';
import type { Db } from '../bank.tables';
import { candidatesOf } from '../movements/candidate.finder';
import { keyOf } from '../statements/import.rules';
import { type Facts, idsIn, mayCredit, type Tried, type Verdict, verdictOn } from './line.rules';

export interface Judged<Line> {
  line: Line;
  verdict: Verdict;
  payoutId: string | null;
  fileId: string | null;
}

/** Tries lines in their order, and remembers what each has taken, so that the next cannot take it too. It stores nothing. */
export class LineJudge {
  private readonly known = new Map<string, Facts['payouts'][number]>();

  constructor(private readonly db: Db) {}

  async judge<Line extends Tried & { id: string }>(lines: Line[]): Promise<Judged<Line>[]> {
    const idsOfLines = lines.map(idsIn);
    const ids = [...new Set(idsOfLines.flat())];
    const [payouts, files] =
      ids.length === 0 ? [[], []] : [await this.payoutsAmong(ids), await this.filesAmong(ids)];
    const candidates = await candidatesOf(this.db, lines);
    const elsewhere = await this.topUpsOfOtherAccounts(lines);
    return lines.map((line, index) => {
      const isNamed = ({ id }: { id: string }): boolean => idsOfLines[index]?.includes(id) ?? false;
      const facts = {
        payouts: payouts.filter(isNamed),
        files: files.filter(isNamed),
        candidates: this.remembered(candidates[index] ?? []),
        isElsewhereToo: elsewhere.has(keyOf(line)),
      };
      const verdict = verdictOn(line, facts);
      if (verdict.is === 'Tied') for (const movement of verdict.movements) movement.lineId = line.id;
      if (verdict.is === 'Return') Object.assign(facts.payouts[0] ?? {}, { isReversed: true });
      return { line, verdict, payoutId: facts.payouts[0]?.id ?? null, fileId: facts.files[0]?.id ?? null };
    });
  }

  /** `lines` are of one account. */
  private async topUpsOfOtherAccounts(lines: Tried[]): Promise<Set<string>> {
    const { accountId, currency } = lines[0] as Tried;
    const others = this.db
      .selectFrom('bank.accounts')
      .select('id')
      .where('currency', '=', currency)
      .where('id', '<>', accountId);
    const found = await this.db
      .selectFrom('bank.lines')
      .selectAll()
      .where('accountId', 'in', others)
      .where('day', 'in', [...new Set(lines.map(({ day }) => day))])
      .where(
        sql<boolean>`amount_minor = any(${lines.map(({ amountMinor }) => amountMinor)}) and status <> 'Voided'`,
      )
      .execute();
    return new Set(found.filter(mayCredit).map(keyOf));
  }

  private async payoutsAmong(ids: string[]): Promise<Facts['payouts']> {
    const isReversed = sql<boolean>`exists (
      select from bank.movements as reversal where reversal.original_id = movements.id and reversal.status <> 'Failed' and not reversal.is_cancelled)`;
    const select = this.db.selectFrom('bank.movements').selectAll().select(isReversed.as('isReversed'));
    return this.remembered(await select.where(sql<boolean>`is_payout and id = any(${ids})`).execute());
  }

  private async filesAmong(ids: string[]): Promise<Facts['files']> {
    const files = await this.db
      .selectFrom('bank.payoutFiles')
      .select(['id', 'payouts'])
      .where(sql<boolean>`id = any(${ids})`)
      .execute();
    const payouts = await this.payoutsAmong(files.flatMap((file) => file.payouts.map(({ id }) => id)));
    return files.map((file) => {
      const inFile = new Set(file.payouts.map(({ id }) => id));
      return { id: file.id, payouts: payouts.filter(({ id }) => inFile.has(id)) };
    });
  }

  private remembered(movements: Facts['payouts']): Facts['payouts'] {
    return movements.map((movement) => {
      // What an earlier line has done to it stands.
      const known = this.known.get(movement.id) ?? movement;
      known.isReversed ??= movement.isReversed;
      this.known.set(movement.id, known);
      return known;
    });
  }
}
