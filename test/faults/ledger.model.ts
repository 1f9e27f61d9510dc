// What the books must hold, worked out from the clients' answers alone. It shares no code with the product.

/** What a client meant to happen, and the ends that it may come to. */
const ENDS = {
  ordinary: ['Completed', 'insufficient_funds'],
  unaffordable: ['insufficient_funds'],
  declined: ['fraud_declined'],
  approved: ['Completed', 'insufficient_funds'],
  rejected: ['fraud_declined', 'insufficient_funds'],
  'left held': ['InReview', 'insufficient_funds'],
  cancelled: ['cancelled', 'insufficient_funds'],
  /** Its sender tries to cancel it if it is left `Pending`. */
  impatient: ['Completed', 'insufficient_funds', 'cancelled'],
  /** What staff do to money that is surely there. */
  certain: ['Completed'],
  /** The same, with a second officer. */
  forced: ['Completed'],
  restricted: ['wallet_frozen'],
};

export type Plan = keyof typeof ENDS;

export interface Answered {
  key: string;
  /** What the run's report calls it, such as `transfer with a fee`. */
  kind: string;
  plan: Plan;
  /** A customer number or a system account, as `ownerOf` gives it. */
  sender: string;
  receiver: string;
  amountMinor: number;
  /** What its sender pays on top. Negative for a fee that its receiver gets back. */
  feeMinor?: number;
  /** What moves in its second currency. */
  second?: Pick<Answered, 'sender' | 'receiver' | 'amountMinor'>;
  /** The payment request that it pays. Its requester cancels that if the payment fails. */
  requestId?: string;
  /** What it reverses or assigns. */
  original?: Answered;
  /** In the order of their arrival. An outcome is a status, or the code of a failure. */
  answers: { id: string; outcome: string }[];
}

export interface Books {
  wallets: {
    owner: string;
    openingMinor: number;
    /** A system account, or a wallet that staff debit by force. */
    mayOwe?: boolean;
    balance: string;
    availableBalance: string;
    entries: { transactionId: string; amount: string }[];
  }[];
  /** All but those that gave the opening balances, whose entries are left out too. */
  transactions: { id: string; status: string; failureCode: string | null }[];
  requests: { id: string; status: string; transactionId: string | null }[];
}

export const decimal = (minor: number) => (minor / 100).toFixed(2);

/** Customers pay each other in the first, and exchange between the two. Both have two decimal places. */
export const CURRENCIES = ['USD', 'TRY'];

export const ownerOf = (name: string, currency: string) =>
  currency === CURRENCIES[0] ? name : `${name} in ${currency}`;

const isFinal = (outcome: string) => outcome !== 'Pending' && outcome !== 'InReview';

export const endOf = ({ answers }: Answered) => answers.at(-1).outcome;

/** What it does to each wallet and account if it completes. A fee has entries of its own. */
function legsOf({ sender, receiver, amountMinor, feeMinor, second }: Answered) {
  const legs = [{ sender, receiver, amountMinor }, ...(second ? [second] : [])].flatMap((each) => [
    { owner: each.sender, minor: -each.amountMinor },
    { owner: each.receiver, minor: each.amountMinor },
  ]);
  if (!feeMinor) return legs;
  return [
    ...legs,
    { owner: feeMinor > 0 ? sender : receiver, minor: -feeMinor },
    { owner: 'Fees', minor: feeMinor },
  ];
}

function add<Key>(sums: Map<Key, number>, key: Key, minor: number) {
  sums.set(key, (sums.get(key) ?? 0) + minor);
}

/** Each problem starts with its kind, such as `lost:`. */
export function disagreements(answered: Answered[], books: Books) {
  return [
    ...answered.flatMap(answerProblems),
    ...recordProblems(answered, books),
    ...entryProblems(answered, books),
    ...balanceProblems(answered, books),
    ...remainderProblems(answered),
    ...requestProblems(answered, books),
  ];
}

function answerProblems(transfer: Answered) {
  const { key, plan, answers } = transfer;
  const end = endOf(transfer);
  const outcomes = answers.map(({ outcome }) => outcome);
  if (new Set(answers.map(({ id }) => id)).size > 1) return [`two transactions: for the key ${key}`];
  if (new Set(outcomes.filter(isFinal)).size > 1)
    return [`changed answer: ${key} was ${outcomes.join(', ')}`];
  if (end === 'Pending') return [`still pending: ${key}`];
  const skippedReview =
    ['approved', 'forced'].includes(plan) && end === 'Completed' && !outcomes.includes('InReview');
  return ENDS[plan].includes(end) && !skippedReview ? [] : [`wrong end: ${key}, ${plan}, is ${end}`];
}

function recordProblems(answered: Answered[], { transactions }: Books) {
  const stored = new Map(transactions.map(({ id, status, failureCode }) => [id, failureCode ?? status]));
  const told = new Map(answered.map((transfer) => [transfer.answers[0].id, endOf(transfer)]));
  return [...new Set([...told.keys(), ...stored.keys()])]
    .filter((id) => stored.get(id) !== told.get(id))
    .map(
      (id) => `wrong record: ${id} is ${stored.get(id) ?? 'missing'}, answered ${told.get(id) ?? 'never'}`,
    );
}

function entryProblems(answered: Answered[], { wallets }: Books) {
  const entriesOf = new Map<string, string[]>();
  for (const { owner, entries } of wallets) {
    for (const { transactionId: id, amount } of entries) {
      entriesOf.set(id, [...(entriesOf.get(id) ?? []), `${owner} ${amount}`]);
    }
  }
  const problems = answered.flatMap((transfer) => {
    const { key, answers } = transfer;
    const entries = (entriesOf.get(answers[0].id) ?? []).sort();
    entriesOf.delete(answers[0].id);
    const found = `${key} has the entries [${entries.join(', ')}]`;
    if (endOf(transfer) !== 'Completed') return entries.length > 0 ? [`moved though refused: ${found}`] : [];
    const due = legsOf(transfer)
      .map(({ owner, minor }) => `${owner} ${decimal(minor)}`)
      .sort();
    if (entries.join() === due.join()) return [];
    if (entries.length === 0) return [`lost: ${found}`];
    return [`${entries.length > due.length ? 'applied twice' : 'wrong entries'}: ${found}`];
  });
  return [...problems, ...[...entriesOf.keys()].map((id) => `moved unasked: ${id}`)];
}

function balanceProblems(answered: Answered[], { wallets }: Books) {
  const [moved, held] = [new Map<string, number>(), new Map<string, number>()];
  for (const each of answered) {
    if (endOf(each) === 'Completed') for (const { owner, minor } of legsOf(each)) add(moved, owner, minor);
    if (endOf(each) === 'InReview') add(held, each.sender, each.amountMinor + (each.feeMinor ?? 0));
  }
  return wallets.flatMap(({ owner, balance, availableBalance, openingMinor, mayOwe }) => {
    const dueMinor = openingMinor + (moved.get(owner) ?? 0);
    const freeMinor = dueMinor - (held.get(owner) ?? 0);
    const due = `${decimal(dueMinor)} (${decimal(freeMinor)} available)`;
    const found = `${balance} (${availableBalance} available)`;
    if (freeMinor < 0 && !mayOwe) return [`overdrawn: ${owner} was allowed to reach ${due}`];
    return found === due ? [] : [`wrong balance: ${owner} has ${found}, and should have ${due}`];
  });
}

function remainderProblems(answered: Answered[]) {
  const drawn = new Map<Answered, number>();
  for (const each of answered) {
    if (each.original && endOf(each) === 'Completed') add(drawn, each.original, each.amountMinor);
  }
  return [...drawn].flatMap(([{ key, amountMinor }, minor]) =>
    minor > amountMinor ? `returned too much: ${decimal(minor)} of ${key}` : [],
  );
}

function requestProblems(answered: Answered[], { requests }: Books) {
  const paymentOf = new Map(answered.map((each) => [each.requestId, each]));
  paymentOf.delete(undefined);
  const problems = requests.flatMap(({ id, status, transactionId }) => {
    const payment = paymentOf.get(id);
    paymentOf.delete(id);
    if (!payment) return [`wrong request: nobody made ${id}`];
    const found = status === 'Paid' ? `Paid by ${transactionId}` : status;
    const due = endOf(payment) === 'Completed' ? `Paid by ${payment.answers[0].id}` : 'Cancelled';
    return found === due ? [] : [`wrong request: ${id} is ${found}, and should be ${due}`];
  });
  return [...problems, ...[...paymentOf.keys()].map((id) => `wrong request: ${id} is missing`)];
}
