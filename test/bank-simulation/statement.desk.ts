import { eventually } from '../harness';
import { answerOf } from '../harness/back-office';
import { eur, type Outcome, type Truth } from './simulated.bank';
import type { World } from './simulated.world';

const STATUSES: Record<Outcome, string[]> = {
  Booked: ['Booked'],
  Matched: ['Matched'],
  Ended: ['Booked', 'Matched'],
  Open: ['Open'],
};

/** Uploads the bank's files, holds each new line against the truth, and works those that stay open. */
export class StatementDesk {
  /** The closing balance of the latest statement that was taken. */
  closingMinor: number;
  /** Lines that officers have yet to end, the oldest first. */
  open: Truth[] = [];
  private readonly files: string[] = [];
  private readonly lineIds = new Set<string>();
  /** How many days have come whole. */
  private wholeDays = 0;

  constructor(private readonly world: World) {
    this.closingMinor = world.bank.openingMinor;
  }

  /** What differs between the bank and the empty books at the opening is the operator's. */
  async bookOpening() {
    const { items } = await this.world.office.read('/admin/bank/lines');
    expect(items).toMatchObject([{ status: 'Open', amount: eur(this.closingMinor) }]);
    this.lineIds.add(items[0].id);
    await this.world.office.book(items[0].id, { as: 'OwnFunds' });
  }

  /** All days that are missing, and `overlap` days before them. Before evening, today will come again. */
  async upload({ overlap = 0, isEvening = true } = {}) {
    const { bank, office, seen } = this.world;
    const missing = bank.days.slice(this.wholeDays);
    if (missing.length > 1) await this.skipToToday();
    const file = bank.statementOf(bank.days.slice(Math.max(this.wholeDays - overlap, 0)));
    const { status, body } = await office.upload(file);
    this.closingMinor = bank.balanceAfter();
    expect({ status, body }).toMatchObject({
      status: 201,
      body: { closingDate: bank.today, closingBalance: eur(this.closingMinor), missingSequenceNumbers: [] },
    });
    if (overlap > 0 && body.lines > body.newLines) seen.add('a file that overlaps');
    // Once its day has gone on, a file from noon no longer adds up.
    if (isEvening) this.files.push(file);
    this.wholeDays = bank.days.length - (isEvening ? 0 : 1);
    await this.judgeNewLines();
  }

  async uploadAgain(which: 'the last file' | 'an older file') {
    const { office, random, seen } = this.world;
    const { status, body } = await office.upload(
      which === 'the last file' ? this.files.at(-1) : random.pick(this.files),
    );
    expect({ status, body }).toMatchObject({ status: 201, body: { newLines: 0 } });
    if (body.lines > 0) seen.add(`${which} again`);
  }

  async work(mayPutOff: boolean) {
    const { office, random, seen } = this.world;
    const left = this.open.filter(({ canWait }) => mayPutOff && canWait && random.between(0, 2) === 0);
    for (const truth of this.open.filter((each) => !left.includes(each)))
      await (truth.work ? truth.work(truth.lineId) : office.untilEnded(truth.lineId));
    if (left.length > 0) seen.add('a line left open overnight');
    this.open = left;
  }

  get lineCount() {
    return this.lineIds.size;
  }

  /** Today's file alone, although days before it are missing. */
  private async skipToToday() {
    const { bank, office, seen } = this.world;
    // Days that sum to nothing can be skipped unnoticed.
    if (bank.balanceAfter(bank.days.at(-2)) === this.closingMinor) return;
    expect(await answerOf(office.upload(bank.statementOf([bank.today])))).toBe(
      '422 statement_does_not_add_up',
    );
    seen.add('a file that skips a day');
  }

  /** Each payment has become one line, which the module has ended if, and only if, it could be certain. */
  private async judgeNewLines() {
    const { bank, office, seen } = this.world;
    const fresh = bank.linesThrough(bank.today).filter(({ truth }) => !truth.lineId);
    await eventually(async () => {
      const { items } = await office.read('/admin/bank/lines', { order: 'newest', limit: fresh.length + 1 });
      const lines = items.filter(({ id }) => !this.lineIds.has(id));
      for (const { day, truth } of fresh) {
        const { amountMinor, reference = null, ingredient } = truth;
        const index = lines.findIndex(
          (line) => line.date === day && line.amount === eur(amountMinor) && line.bankReference === reference,
        );
        if (index < 0) throw new Error(`No line of ${eur(amountMinor)} on ${day} for ${ingredient}`);
        const [line] = lines.splice(index, 1);
        if (line.isBusy || !STATUSES[truth.outcome()].includes(line.status))
          throw new Error(`The line for ${ingredient} should be ${truth.outcome()}: ${JSON.stringify(line)}`);
        truth.lineId = line.id;
      }
      expect(lines).toEqual([]);
    });
    for (const { truth } of fresh) {
      this.lineIds.add(truth.lineId);
      seen.add(truth.ingredient);
      if (truth.outcome() === 'Open') this.open.push(truth);
      await truth.afterImport?.();
    }
  }
}
