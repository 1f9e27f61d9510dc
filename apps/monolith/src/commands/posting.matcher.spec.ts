import fc from 'fast-check';
import { mismatches, type Records } from './posting.matcher';

const leg = (party: string, amountMinor: bigint, currency = 'USD') => ({
  party,
  parties: [party],
  amountMinor,
  currency,
});
const TERMS = { isForced: false, legs: [leg('a', -1n), leg('b', 1n)] };

const idOf = (index: number) => `00000000-0000-0000-0000-${String(index).padStart(12, '0')}`;
const transaction = (index: number, status = 'Completed') => ({ ...TERMS, id: idOf(index), status });
const posting = (index: number, state = 'Posted') => ({ ...TERMS, transactionId: idOf(index), state });

function recordsOf(transactions, postings): Records {
  return {
    transactionsFrom: async (id, limit) => transactions.filter((each) => each.id >= id).slice(0, limit),
    postingsFrom: async (id, limit) => postings.filter((each) => each.transactionId >= id).slice(0, limit),
  };
}

async function found(records: Records, pageSize?: number) {
  const lines = [];
  for await (const line of mismatches(records, pageSize)) lines.push(line);
  return lines.sort();
}

describe('matching transactions with postings', () => {
  it.each([
    ['Pending', [undefined, 'Posted', 'Held', 'Committed', 'Released', 'Refused']],
    ['InReview', ['Held']],
    ['Processing', ['Committed']],
    ['Completed', ['Posted']],
    ['Failed', [undefined, 'Released', 'Refused']],
  ])('lets a transaction that is %s have only %j', async (status, expected) => {
    const accepted = [];
    for (const state of [undefined, 'Posted', 'Held', 'Committed', 'Released', 'Refused']) {
      const lines = await found(recordsOf([transaction(1, status)], state ? [posting(1, state)] : []));
      if (lines.length === 0) accepted.push(state);
    }

    expect(accepted).toStrictEqual(expected);
  });

  it('names the terms that differ', async () => {
    const records = recordsOf(
      [transaction(1)],
      [{ ...posting(1), isForced: true, legs: [leg('a', -1n, 'EUR'), leg('c', 1n, 'EUR')] }],
    );

    expect(await found(records)).toEqual([
      `Transaction ${idOf(1)} differs from its posting in currency, force, receiverId.`,
    ]);
  });

  it('finds each record that one side lacks exactly once, wherever the pages end', async () => {
    const sides = fc.array(fc.constantFrom('both', 'transaction', 'posting'), { maxLength: 30, size: 'max' });

    const holds = fc.asyncProperty(sides, fc.integer({ min: 1, max: 6 }), async (has, pageSize) => {
      const indexesBut = (side) => [...has.keys()].filter((index) => has[index] !== side);
      const records = recordsOf(
        indexesBut('posting').map((index) => transaction(index)),
        indexesBut('transaction').map((index) => posting(index)),
      );
      expect((await found(records, pageSize)).map((line) => line.split(' ')[1])).toEqual(
        indexesBut('both').map(idOf),
      );
    });
    await fc.assert(holds, { seed: 20_260_131, numRuns: 300 });
  });

  it('does not report a transaction that moved on between the two reads', async () => {
    const transactions = [transaction(1, 'InReview')];
    const records = recordsOf(transactions, [posting(1)]);
    const postingsFrom: Records['postingsFrom'] = (id, limit) => {
      transactions[0] = transaction(1);
      return records.postingsFrom(id, limit);
    };

    expect(await found({ ...records, postingsFrom })).toEqual([]);
  });
});
