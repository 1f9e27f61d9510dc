import { MAX_AMOUNT_MINOR } from '@app/money';
import type { LineRow, MovementRow, OpenReason } from '../bank.tables';
import { MOST_CANDIDATES, type Sought, wordsOf } from '../movements/candidate.finder';
import { totalOf } from '../statements/statement.content';
import { customersNamedIn } from '../top-ups/reference.rules';

export type Tried = Sought & Pick<LineRow, 'accountId' | 'amountMinor' | 'batchId' | 'isReturn'>;

/** What is known of the things that a line points to. */
export interface Facts {
  /** The payouts and the files whose ids it has. */
  payouts: (MovementRow & { isReversed?: boolean })[];
  files: { id: string; payouts: MovementRow[] }[];
  candidates: MovementRow[];
  /** Another account has the very same line. A CSV file names no account, and may have been uploaded to both. */
  isElsewhereToo: boolean;
}

export type Verdict =
  /** Those of them that are `Processing` get settled. */
  | { is: 'Tied'; movements: MovementRow[] }
  | { is: 'Deposit'; customerNumber: string }
  | { is: 'Return'; payoutId: string }
  | { is: 'Open'; because: OpenReason };

const open = (because: OpenReason): Verdict => ({ is: 'Open', because });
const isFree = ({ lineId, isCancelled }: MovementRow): boolean => lineId === null && !isCancelled;

export const hasReferenceOf = ({ bankReference }: Sought, { reference }: MovementRow): boolean =>
  reference !== null && reference.toLowerCase() === bankReference?.toLowerCase();

/** A payout that the bank can have paid. */
export const isPayable = (payout: MovementRow): boolean =>
  isFree(payout) && (payout.status === 'Processing' || payout.status === 'Completed');

/** Our ids, as a payout file spells them. Without an end-to-end id, as in a CSV file, they may stand anywhere, and be wrapped. */
export function idsIn(line: Tried): string[] {
  const words =
    line.endToEndId === null
      ? `${wordsOf(line)} | ${line.batchId ?? ''}`
      : `${line.endToEndId} | ${line.batchId ?? ''}`;
  const found = words
    .toLowerCase()
    .replace(/[\s-]/g, '')
    .matchAll(/(?=([\da-f]{8})([\da-f]{4})(7[\da-f]{3})([89ab][\da-f]{3})([\da-f]{12}))/g);
  return [...new Set([...found].map(([, ...parts]) => parts.join('-')))].slice(0, 10);
}

/** Only what is certain is booked. The first rule that fits decides. */
export function verdictOn(line: Tried, facts: Facts): Verdict {
  const { amountMinor } = line;
  const [payout, ...otherPayouts] = facts.payouts;
  if (amountMinor < 0n && facts.payouts.length + facts.files.length > 0)
    return paymentOf(line, facts) ?? open('suspect_debit');

  const named = customersNamedIn(wordsOf(line));
  const candidates = facts.candidates.filter(isFree);
  const same = candidates.filter((each) => hasReferenceOf(line, each));
  const [only] = same;
  if (only && same.length === 1 && named.every((number) => number === (only.customerNumber ?? number)))
    return { is: 'Tied', movements: same };

  if (line.isReturn) {
    const isItsReturn =
      payout?.status === 'Completed' &&
      payout.amountMinor === -amountMinor &&
      !payout.isReversed &&
      !payout.isCancelled;
    return isItsReturn && otherPayouts.length === 0
      ? { is: 'Return', payoutId: payout.id }
      : open('unknown_return');
  }
  // Banks repeat their references, so another customer's under the same one is another payment.
  const isAnothers = ({ customerNumber }: MovementRow): boolean =>
    named.length > 0 && customerNumber !== null && !named.includes(customerNumber);
  // A full list may have left one out.
  if (
    facts.isElsewhereToo ||
    candidates.some((each) => !isAnothers(each)) ||
    facts.candidates.length >= MOST_CANDIDATES
  )
    return open('possible_duplicate');
  const [customerNumber] = named;
  if (amountMinor < 0n || amountMinor > MAX_AMOUNT_MINOR || !customerNumber) return open('no_reference');
  return named.length > 1 ? open('several_references') : { is: 'Deposit', customerNumber };
}

/** A debit with the id of one payout, or else of one file. */
function paymentOf({ amountMinor, currency }: Tried, { payouts, files }: Facts): Verdict | undefined {
  if (payouts.length > 1 || (payouts.length === 0 && files.length > 1)) return undefined;
  const all = payouts.length === 1 ? payouts : (files[0]?.payouts ?? []);
  const movements = all.filter(({ status, isCancelled }) => status !== 'Failed' && !isCancelled);
  const fits =
    [totalOf(all), totalOf(movements)].includes(amountMinor) &&
    movements.every((each) => isPayable(each) && each.currency === currency);
  return fits && movements.length > 0 ? { is: 'Tied', movements } : undefined;
}

/** What a line may credit to a customer without a person, now or later. */
export function mayCredit(line: Tried): boolean {
  return line.amountMinor > 0n && (line.isReturn ? idsIn(line) : customersNamedIn(wordsOf(line))).length > 0;
}
