import { formatAmount, parseAmountOrZero } from '@app/money';
import { dayFrom } from '../day.rules';
import {
  type Balance,
  type BankLine,
  MAX_LINES,
  type Statement,
  type StatementAccount,
  tidied,
  totalOf,
} from '../statement.content';
import { doesNotAddUp, quoted, StatementTooLarge, unreadable } from '../statement.errors';
import { Part, scanCamt } from './camt.scanner';

const RETURN_CODES = ['RRTN', 'UPDD'];
const SUB_FAMILY = 'BkTxCd/Domn/Fmly/SubFmlyCd';

/** A statement, or one page of it. */
interface Page {
  id: string;
  sequenceNumber: number;
  pageNumber: number;
  lines: BankLine[];
  closing: Balance;
  isLast: boolean;
}

const compact = (number: string): string => number.replace(/[\s-]/g, '').toUpperCase();

export async function readCamt(
  text: AsyncIterable<string>,
  { number, currency, openingDate = '' }: StatementAccount,
): Promise<Statement> {
  const all = await scanCamt(text);
  const numberOf = (part: Part): string => part.get('Acct/Id/IBAN', 'Acct/Id/Othr/Id') ?? '';
  const own = all.filter(
    (part) => compact(numberOf(part)) === compact(number) && (part.get('Acct/Ccy') ?? currency) === currency,
  );
  const read = own.map((part) => pageOf(part, currency, openingDate));
  // A bank may send a statement again, as a copy.
  const pages = [
    ...new Map(
      read.map((page) => [
        [page.id, page.pageNumber, page.closing.day, page.closing.amountMinor, page.lines.length].join(),
        page,
      ]),
    ).values(),
  ].sort(
    (a, b) =>
      a.closing.day.localeCompare(b.closing.day) ||
      a.sequenceNumber - b.sequenceNumber ||
      a.pageNumber - b.pageNumber ||
      Number(a.isLast) - Number(b.isLast),
  );
  const last = pages.at(-1);
  if (!last) {
    const others = all
      .slice(0, 3)
      .map((part) => quoted(`${numberOf(part)} ${part.get('Acct/Ccy') ?? ''}`.trim()));
    throw unreadable(
      `This file has no statement of ${number} in ${currency}${others.length > 0 ? `, but of ${others.join(', ')}` : ''}.`,
    );
  }
  if (!last.isLast)
    throw unreadable(
      'This file ends on a page that is not the last of its statement. Ask the bank for all pages in one file.',
    );
  const lines = pages.flatMap((page) => page.lines);
  if (lines.length > MAX_LINES) throw new StatementTooLarge();
  const sequenceNumbers = [...new Set(pages.map((page) => page.sequenceNumber).filter(Boolean))];
  return { lines, closing: last.closing, sequenceNumbers };
}

function pageOf(part: Part, currency: string, openingDate: string): Page {
  const balances = part.all('Bal').map((each) => ({
    code: each.get('Tp/CdOrPrtry/Cd'),
    isInterim: each.get('Tp/SubTp/Cd') === 'INTM',
    amountMinor: signed(each, amountOf(each, 'Amt', currency)),
    day: dayOf(each, 'Dt'),
  }));
  const lines = part
    .all('Ntry')
    .filter(isBooked)
    .flatMap((entry) => linesOf(entry, currency));
  const between = balances.filter(({ code }) => code === 'ITBD');
  const final = balances.find(({ code }) => code === 'CLBD');
  const closing = final ?? between.pop();
  const opening =
    balances.find(({ code }) => code === 'OPBD') ??
    balances.find(({ code }) => code === 'PRCD') ??
    between[0];
  if (!closing) throw unreadable(`The statement at line ${part.line} has no booked closing balance.`);

  const reachedMinor = opening ? opening.amountMinor + totalOf(lines) : closing.amountMinor;
  if (opening && reachedMinor !== closing.amountMinor) {
    const cause = `The file contradicts itself: it opens with ${formatAmount(opening.amountMinor, currency)}. Ask the bank for it again.`;
    throw doesNotAddUp(currency, reachedMinor, closing.amountMinor, cause);
  }
  // A bank may date an entry back. If its statement starts after the account's opening, the opening balance does not have it.
  for (const line of lines)
    if (line.day < openingDate && opening && opening.day >= openingDate) line.day = closing.day;
  return {
    id: part.get('Id') ?? String(part.line),
    sequenceNumber: Number(part.get('ElctrncSeqNb')) || 0,
    pageNumber: Number(part.get('StmtPgntn/PgNb')) || 0,
    lines,
    closing: { day: closing.day, amountMinor: closing.amountMinor },
    isLast: final?.isInterim === false,
  };
}

const isBooked = (entry: Part): boolean => entry.get('Sts/Cd', 'Sts') === 'BOOK';

/** A batch becomes its details if they add up to it. The entry's own amount rules, since a detail's leaves charges out. */
function linesOf(entry: Part, currency: string): BankLine[] {
  const amountMinor = signed(entry, amountOf(entry, 'Amt', currency));
  const details = entry.all('TxDtls');
  const shares = details.map((detail) => {
    const path = ['Amt', 'AmtDtls/TxAmt/Amt'].find((each) => detail.get(`${each}@`) === currency);
    return (
      path &&
      lineOf(
        entry,
        signed(detail.get('CdtDbtInd') ? detail : entry, amountOf(detail, path, currency)),
        detail,
      )
    );
  });
  const whole = shares.filter((share) => !!share);
  const isSplit = details.length > 1 && whole.length === details.length && totalOf(whole) === amountMinor;
  // One detail's words must not decide what becomes of a whole batch, nor the batch's words of each detail.
  const alone = lineOf(entry, amountMinor, details.length === 1 ? details[0] : undefined);
  const text = tidied(`${alone.text} ${entry.get('AddtlNtryInf') ?? ''}`);
  return (isSplit ? whole : [{ ...alone, text }]).filter((line) => line.amountMinor !== 0n);
}

function lineOf(entry: Part, amountMinor: bigint, detail?: Part): BankLine {
  const endToEndId = detail?.get('Refs/EndToEndId');
  const texts = ['RmtInf/Strd/CdtrRefInf/Ref', 'RmtInf/Ustrd', 'AddtlTxInf'].flatMap(
    (path) => detail?.values.get(path) ?? [],
  );
  const isMarked = [entry, detail].some((part) => RETURN_CODES.includes(part?.get(SUB_FAMILY) ?? ''));
  return {
    day: dayOf(entry, entry.get('BookgDt/Dt', 'BookgDt/DtTm') ? 'BookgDt' : 'ValDt'),
    amountMinor,
    bankReference: detail?.get('Refs/AcctSvcrRef') ?? entry.get('AcctSvcrRef') ?? null,
    endToEndId: endToEndId && endToEndId !== 'NOTPROVIDED' ? endToEndId : null,
    batchId:
      entry.get('NtryDtls/Btch/PmtInfId', 'NtryDtls/Btch/MsgId') ?? detail?.get('Refs/PmtInfId') ?? null,
    text: tidied(texts.join(' ')),
    payerName: detail?.get('RltdPties/Dbtr/Nm', 'RltdPties/Dbtr/Pty/Nm') ?? null,
    payerAccount: detail?.get('RltdPties/DbtrAcct/Id/IBAN', 'RltdPties/DbtrAcct/Id/Othr/Id') ?? null,
    isReturn:
      isMarked || ['true', '1'].includes(entry.get('RvslInd') ?? '') || !!detail?.values.has('RtrInf'),
  };
}

function amountOf(part: Part, path: string, currency: string): bigint {
  const [text = '', own = 'no currency'] = [part.get(path), part.get(`${path}@`)];
  if (own !== currency)
    throw unreadable(
      `This file mixes currencies: the amount at line ${part.line} is in ${own}, and the account in ${currency}.`,
    );
  // XML allows ".5" and "5.".
  const parsed = parseAmountOrZero(text.replace(/^\.(?=\d)/, '0.').replace(/(?<=\d)\.$/, ''), currency);
  if (parsed.problem !== undefined)
    throw unreadable(`The amount ${quoted(text)} at line ${part.line} ${parsed.problem}.`);
  return parsed.amountMinor;
}

/** A reversal has its own direction: its mark never flips it. */
function signed(part: Part, amountMinor: bigint): bigint {
  const direction = part.get('CdtDbtInd');
  if (direction !== 'CRDT' && direction !== 'DBIT')
    throw unreadable(`The amount at line ${part.line} is neither CRDT nor DBIT.`);
  return direction === 'DBIT' ? -amountMinor : amountMinor;
}

/** Of a time, the day as the bank wrote it, whatever its zone. */
function dayOf(part: Part, path: string): string {
  const text = part.get(`${path}/Dt`, `${path}/DtTm`) ?? '';
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)(?!\d)/.exec(text) ?? [];
  const found = dayFrom(year, month, day);
  if (!found) throw unreadable(`The date ${quoted(text)} at line ${part.line} is none.`);
  return found;
}
