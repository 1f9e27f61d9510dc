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
  plan: Plan;
  /** A customer number, or a system account. */
  sender: string;
  receiver: string;
  amountMinor: number;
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
}

export const decimal = (minor: number) => (minor / 100).toFixed(2);

const isFinal = (outcome: string) => outcome !== 'Pending' && outcome !== 'InReview';

export const endOf = ({ answers }: Answered) => answers.at(-1).outcome;

/** Each problem starts with its kind, such as `lost:`. */
export function disagreements(answered: Answered[], books: Books) {
  return [
    ...answered.flatMap(answerProblems),
    ...recordProblems(answered, books),
    ...entryProblems(answered, books),
    ...balanceProblems(answered, books),
    ...remainderProblems(answered),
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
  const legsOf = new Map<string, string[]>();
  for (const { owner, entries } of wallets) {
    for (const { transactionId: id, amount } of entries) {
      legsOf.set(id, [...(legsOf.get(id) ?? []), `${owner} ${amount}`]);
    }
  }
  const problems = answered.flatMap((transfer) => {
    const { key, sender, receiver, amountMinor, answers } = transfer;
    const legs = (legsOf.get(answers[0].id) ?? []).sort();
    legsOf.delete(answers[0].id);
    const found = `${key} has the entries [${legs.join(', ')}]`;
    if (endOf(transfer) !== 'Completed') return legs.length > 0 ? [`moved though refused: ${found}`] : [];
    const due = [`${sender} ${decimal(-amountMinor)}`, `${receiver} ${decimal(amountMinor)}`].sort();
    if (legs.join() === due.join()) return [];
    return [`${legs.length === 0 ? 'lost' : legs.length > 2 ? 'applied twice' : 'wrong entries'}: ${found}`];
  });
  return [...problems, ...[...legsOf.keys()].map((id) => `moved unasked: ${id}`)];
}

function balanceProblems(answered: Answered[], { wallets }: Books) {
  return wallets.flatMap(({ owner, balance, availableBalance, openingMinor, mayOwe }) => {
    const sum = (side: 'sender' | 'receiver', end: string) =>
      answered
        .filter((transfer) => transfer[side] === owner && endOf(transfer) === end)
        .reduce((total, { amountMinor }) => total + amountMinor, 0);
    const dueMinor = openingMinor + sum('receiver', 'Completed') - sum('sender', 'Completed');
    const freeMinor = dueMinor - sum('sender', 'InReview');
    const due = `${decimal(dueMinor)} (${decimal(freeMinor)} available)`;
    const found = `${balance} (${availableBalance} available)`;
    if (freeMinor < 0 && !mayOwe) return [`overdrawn: ${owner} was allowed to reach ${due}`];
    return found === due ? [] : [`wrong balance: ${owner} has ${found}, and should have ${due}`];
  });
}

function remainderProblems(answered: Answered[]) {
  const drawn = new Map<Answered, number>();
  for (const each of answered) {
    if (each.original && endOf(each) === 'Completed')
      drawn.set(each.original, (drawn.get(each.original) ?? 0) + each.amountMinor);
  }
  return [...drawn].flatMap(([{ key, amountMinor }, minor]) =>
    minor > amountMinor ? `returned too much: ${decimal(minor)} of ${key}` : [],
  );
}
