import { type Answered, type Books, disagreements } from './ledger.model';

/** Ann, who like Bob began with 10.00, has paid his request for 1.00. */
function problemsAfter(change: (transfer: Answered, books: Books) => unknown) {
  const answers = [{ id: 't', outcome: 'Completed' }];
  const transfer: Answered = {
    key: 'k',
    kind: 'payment of a request',
    plan: 'ordinary',
    requestId: 'r',
    sender: 'ann',
    receiver: 'bob',
    amountMinor: 100,
    answers,
  };
  const wallet = (owner: string, balance: string, amount: string) => ({
    owner,
    openingMinor: 1_000,
    balance,
    availableBalance: balance,
    entries: [{ transactionId: 't', amount }],
  });
  const books = {
    wallets: [wallet('ann', '9.00', '-1.00'), wallet('bob', '11.00', '1.00')],
    transactions: [{ id: 't', status: 'Completed', failureCode: null }],
    requests: [{ id: 'r', status: 'Paid', transactionId: 't' }],
  };
  change(transfer, books);
  return disagreements([transfer], books).map((problem) => problem.split(':')[0]);
}

describe('the model', () => {
  it('accepts books that match the answers', () => {
    expect(problemsAfter(() => undefined)).toEqual([]);
  });

  it.each<[string, Parameters<typeof problemsAfter>[0]]>([
    ['lost', (_, { wallets }) => wallets.forEach(({ entries }) => entries.pop())],
    ['applied twice', (_, { wallets }) => wallets.forEach(({ entries }) => entries.push(entries[0]))],
    ['wrong entries', (_, { wallets }) => wallets[1].entries.pop()],
    ['wrong entries', (transfer) => (transfer.feeMinor = 1)],
    ['wrong entries', (transfer) => (transfer.second = { sender: 'a', receiver: 'b', amountMinor: 1 })],
    ['moved unasked', (_, { wallets }) => wallets[0].entries.push({ transactionId: 'u', amount: '1.00' })],
    ['moved though refused', ({ answers }) => (answers[0].outcome = 'insufficient_funds')],
    ['still pending', ({ answers }) => (answers[0].outcome = 'Pending')],
    ['changed answer', ({ answers }) => answers.unshift({ id: 't', outcome: 'insufficient_funds' })],
    ['two transactions', ({ answers }) => answers.push({ id: 'u', outcome: 'Completed' })],
    ['wrong end', (transfer) => (transfer.plan = 'declined')],
    ['wrong end', (transfer) => (transfer.plan = 'approved')],
    ['wrong record', (_, { transactions }) => transactions.pop()],
    ['wrong record', (_, { transactions }) => transactions.push({ ...transactions[0], id: 'u' })],
    ['wrong balance', (_, { wallets }) => (wallets[0].availableBalance = '8.00')],
    ['returned too much', (transfer) => (transfer.original = { ...transfer, amountMinor: 99 })],
    ['wrong request', (_, { requests }) => (requests[0].status = 'Open')],
    ['wrong request', (_, { requests }) => requests.pop()],
    ['overdrawn', (transfer) => (transfer.amountMinor = 1_001)],
  ])('reports "%s"', (kind, change) => {
    expect(problemsAfter(change)).toContain(kind);
  });
});
