import { balance, camt, details, money, page, tag } from '../bank/bank.files';

/** What the bank knows of a payment. */
export interface Payment {
  amountMinor: number;
  reference?: string;
  endToEndId?: string;
  /** The lines of its free text. */
  texts?: string[];
  creditorReference?: string;
  isReturn?: boolean;
}

/** What becomes of a line. `Ended` is `Booked` or `Matched`. */
export type Outcome = 'Booked' | 'Matched' | 'Ended' | 'Open';

/** A payment that must become one line, with what only the simulation knows of it. */
export interface Truth extends Payment {
  ingredient: string;
  /** What the module must make of it with no officer. Asked once, when it is imported. */
  outcome(): Outcome;
  /** How an officer ends it, if it is open. Without this, it ends with the work on an earlier line. */
  work?(lineId: string): Promise<unknown>;
  /** Officers may leave it open for some days. */
  canWait?: boolean;
  afterImport?(): Promise<unknown>;
  lineId?: string;
}

interface Entry {
  day: string;
  lines: Truth[];
  /** What the statement says of it. */
  parts: Payment[];
  batchId?: string;
}

export const eur = (minor: number) => (minor / 100).toFixed(2);

export const sumOf = (payments: { amountMinor: number }[]) =>
  payments.reduce((sum, { amountMinor }) => sum + amountMinor, 0);

const optional = (path: string, text?: string) => (text ? tag(path, text) : '');

function detailOf({ amountMinor, reference, endToEndId, texts = [], creditorReference, isReturn }: Payment) {
  return [
    tag('Refs', optional('AcctSvcrRef', reference), tag('EndToEndId', endToEndId ?? 'NOTPROVIDED')),
    money(eur(amountMinor)),
    tag(
      'RmtInf',
      ...texts.map((text) => tag('Ustrd', text)),
      optional('Strd/CdtrRefInf/Ref', creditorReference),
    ),
    isReturn ? tag('RtrInf/Rsn/Cd', 'AC04') : '',
  ].join('');
}

function entryOf({ day, lines, parts, batchId }: Entry) {
  return tag(
    'Ntry',
    money(eur(sumOf(lines))),
    tag('Sts', 'BOOK'),
    tag('BookgDt/Dt', day),
    optional('AcctSvcrRef', lines.length === 1 && lines[0].reference),
    optional('NtryDtls/Btch/PmtInfId', batchId),
    parts.length > 0 ? details(...parts.map(detailOf)) : '',
  );
}

/** One account in EUR. It shares no code with the module: it writes camt.053, and reads pain.001. */
export class SimulatedBank {
  /** Each day since the account was opened. The last is today. */
  readonly days: string[] = [];
  private readonly entries: Entry[] = [];
  private readonly orderedIds = new Set<string>();
  private references = 0;

  constructor(readonly openingMinor: number) {}

  get today() {
    return this.days.at(-1);
  }

  newReference() {
    return `BANK-${++this.references}`;
  }

  post(line: Truth) {
    this.entries.push({ day: this.today, lines: [line], parts: [line] });
  }

  /** One entry, whose details add up to it. */
  postBatch(lines: Truth[], batchId?: string) {
    this.entries.push({ day: this.today, lines, parts: lines, batchId });
  }

  /** One entry, whose details are missing or do not add up to it. */
  postLump(line: Truth, parts: Payment[], batchId?: string) {
    this.entries.push({ day: this.today, lines: [line], parts, batchId });
  }

  linesThrough(lastDay: string) {
    return this.entries
      .filter(({ day }) => day <= lastDay)
      .flatMap(({ day, lines }) => lines.map((truth) => ({ day, truth })));
  }

  balanceAfter(day = this.today) {
    return this.openingMinor + sumOf(this.linesThrough(day).map(({ truth }) => truth));
  }

  /** A file with one statement for each of these days, as far as they have gone. */
  statementOf(days: string[]) {
    const pages = days.map((day) => {
      const entries = this.entries.filter((entry) => entry.day === day);
      const closingMinor = this.balanceAfter(day);
      return page(
        tag('Id', day),
        tag('ElctrncSeqNb', this.days.indexOf(day) + 1),
        balance('OPBD', eur(closingMinor - sumOf(entries.flatMap(({ lines }) => lines))), day),
        balance('CLBD', eur(closingMinor), day),
        ...entries.map(entryOf),
      );
    });
    return camt(...pages);
  }

  /** The orders in a payout file. A real bank would pay one twice that came twice. */
  take(file: string) {
    const orders = [...file.matchAll(/<EndToEndId>(\w+)<.*?Ccy="EUR">(\d+)\.(\d\d)</gs)].map(
      ([, endToEndId, units, cents]) => ({ endToEndId, amountMinor: Number(units + cents) }),
    );
    for (const { endToEndId } of orders) {
      if (this.orderedIds.has(endToEndId)) throw new Error(`The payout ${endToEndId} was ordered twice`);
      this.orderedIds.add(endToEndId);
    }
    return { batchId: /<PmtInfId>(\w+)</.exec(file)[1], orders };
  }
}
