import type { PostingState } from '@app/contracts';
import type { RecordedTerms } from '../../../transaction/src';
import type { PostedTerms } from '../../../wallet/src';

const PAGE_SIZE = 5_000;
const FIRST_ID = '00000000-0000-0000-0000-000000000000';
/** A transaction changes status five times at most, so a mismatch that outlasts these is no race. */
const SECOND_LOOKS = 5;

/** What the ledger may hold for a transaction of each status. */
const AGREES_WITH: Record<RecordedTerms['status'], (PostingState | undefined)[]> = {
  Pending: [undefined, 'Posted', 'Held', 'Committed', 'Released', 'Refused'],
  InReview: ['Held'],
  Processing: ['Committed'],
  Completed: ['Posted'],
  Failed: [undefined, 'Released', 'Refused'],
};

/** Each reads up to `limit` records in the order of their ids, starting with `id`. */
export interface Records {
  transactionsFrom: (id: string, limit: number) => Promise<RecordedTerms[]>;
  postingsFrom: (id: string, limit: number) => Promise<PostedTerms[]>;
}

/**
 * Walks both modules' records side by side, and yields each disagreement. They may be in two databases, which
 * share no snapshot, so a disagreement is read again before it counts.
 */
export async function* mismatches(records: Records, pageSize = PAGE_SIZE): AsyncGenerator<string> {
  for (let start: string | undefined = FIRST_ID; start !== undefined;) {
    const { found, next }: Compared = await compare(records, start, pageSize);
    for (const id of found.keys()) {
      let mismatch = found.get(id);
      for (let look = 0; look < SECOND_LOOKS && mismatch; look += 1) {
        mismatch = (await compare(records, id, 1)).found.get(id);
      }
      if (mismatch) yield mismatch;
    }
    start = next;
  }
}

interface Compared {
  found: Map<string, string>;
  /** The first id that was not compared. */
  next?: string;
}

async function compare(records: Records, start: string, size: number): Promise<Compared> {
  const transactions = await records.transactionsFrom(start, size + 1);
  const postings = await records.postingsFrom(start, size + 1);
  const next = [transactions[size]?.id, postings[size]?.transactionId].sort()[0];
  const transactionOf = new Map(transactions.map((each) => [each.id, each]));
  const postingOf = new Map(postings.map((each) => [each.transactionId, each]));
  const found = new Map<string, string>();
  for (const id of new Set([...transactionOf.keys(), ...postingOf.keys()])) {
    const mismatch =
      (next === undefined || id < next) && mismatchOf(transactionOf.get(id), postingOf.get(id));
    if (mismatch) found.set(id, `Transaction ${id} ${mismatch}.`);
  }
  return { found, next };
}

function mismatchOf(transaction?: RecordedTerms, posting?: PostedTerms): string | undefined {
  const inLedger = posting ? `${posting.state} in the ledger` : 'not in the ledger';
  if (!transaction) return posting && `is ${inLedger}, but was never recorded`;
  if (!AGREES_WITH[transaction.status].includes(posting?.state))
    return `is ${transaction.status}, but ${inLedger}`;
  if (!posting || posting.state === 'Refused') return undefined;
  const differing = [...new Set(differences(transaction, posting))].sort();
  return differing.length > 0 ? `differs from its posting in ${differing.join(', ')}` : undefined;
}

function* differences(
  { legs, isForced, completedAt }: RecordedTerms,
  posting: PostedTerms,
): Generator<string> {
  if (completedAt && posting.postedAt && completedAt.getTime() !== posting.postedAt.getTime())
    yield 'completedAt';
  if (isForced !== posting.isForced) yield 'force';
  if (legs.length !== posting.legs.length) yield 'its number of legs';
  for (const [index, leg] of legs.entries()) {
    const posted = posting.legs[index];
    if (!posted) return;
    if (leg.amountMinor !== posted.amountMinor) yield 'amountMinor';
    if (leg.currency !== posted.currency) yield 'currency';
    // What was cancelled may have named a wallet that does not exist.
    if (posting.state !== 'Released' && !leg.parties.includes(posted.party))
      yield leg.amountMinor < 0n ? 'senderId' : 'receiverId';
  }
}
