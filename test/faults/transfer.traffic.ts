import { setTimeout as sleep } from 'node:timers/promises';
import { Client, eventually, type Product, times } from '../harness';
import { type Answered, type Books, CURRENCIES, decimal, endOf, ownerOf, type Plan } from './ledger.model';
import { type PatientClient, User } from './patient.client';
import type { SeededRandom } from '../harness/seeded.random';

const CUSTOMERS = 16;
/** The product's limit. A long run would pass it, and wait for the next day. */
const REQUESTS_A_DAY = 200;
const OPENING_MINOR = 100_000;
const OPENING_REFERENCE = 'opening';
/** Large enough that wallets run dry now and then. */
const MAX_AMOUNT_MINOR = 5_000;
const UNAFFORDABLE_MINOR = 1_000_000_000;
/** So low that a quarter of the transfers round to no fee, and that a long run's fees do not empty the wallets. */
const FEE_BASIS_POINTS = 4;
const ADDRESSES = { Decline: '198.51.100.1', Review: '198.51.100.2', other: '198.51.100.3' };

const PLANS: Plan[] = [
  ...Array(32).fill('ordinary'),
  ...(['unaffordable', 'unaffordable', 'declined', 'declined'] as const),
  ...(['approved', 'approved', 'rejected', 'left held', 'cancelled'] as const),
  ...Array(8).fill('impatient'),
];

/** A transaction as the staff's list has it. */
export interface Stored {
  id: string;
  type: string;
  status: string;
  failureCode: string | null;
  currency: string;
  reference: string | null;
  originalTransactionId: string | null;
}

export function noteAnswer({ answers }: Answered, { body }) {
  const { id = body.transactionId, code, failureCode, status } = body;
  answers.push({ id, outcome: code ?? failureCode ?? status });
}

/** Customers who pay each other, an officer who decides what is held, and what they were told. */
export class Traffic {
  readonly answered: Answered[] = [];
  private readonly requestsBy = new Map<User, number>();
  readonly officer: User;
  customers: User[];

  constructor(private readonly client: PatientClient) {
    this.officer = new User(client);
  }

  async prepare({ keycloak, addresses }: Product, admin: User) {
    await new Client(addresses, await admin.token())
      .put('/admin/transactions/fees/Transfer/USD', { fixed: '0.00', basisPoints: FEE_BASIS_POINTS })
      .expect(200);
    await keycloak.ensureUser({ ...this.officer.person, roles: ['wf-officer', 'wf-support'] });
    for (const action of ['Decline', 'Review']) {
      const body = { kind: 'BlockedIp', action, ipAddress: ADDRESSES[action] };
      await this.officer.call('/admin/fraud/rules', { body, statuses: [201] });
    }
    this.customers = [];
    while (this.customers.length < CUSTOMERS) {
      this.customers.push(...(await times(2, () => new User(this.client).register())));
    }
    await times(CUSTOMERS, async (index) => {
      const { customerNumber } = this.customers[index];
      const body = {
        customerNumber,
        amount: decimal(OPENING_MINOR),
        currency: 'USD',
        reference: `${OPENING_REFERENCE} ${index}`,
      };
      const deposit = () => this.officer.call('/admin/transactions/deposits', { body, statuses: [201, 202] });
      await eventually(async () => expect((await deposit()).status).toBe(201));
    });
  }

  async transfer(key: string, random: SeededRandom) {
    const from = random.pick(this.customers);
    const to = random.pick(this.customers.filter((other) => other !== from));
    const plan = random.pick(PLANS);
    const habit = random.between(1, 20);
    const amountMinor =
      {
        unaffordable: UNAFFORDABLE_MINOR,
        // Small, since it never comes back.
        'left held': random.between(1, 100),
      }[plan as string] ?? random.between(1, MAX_AMOUNT_MINOR);
    const isReviewed = ['approved', 'rejected', 'left held', 'cancelled'].includes(plan);
    const address = ADDRESSES[plan === 'declined' ? 'Decline' : isReviewed ? 'Review' : 'other'];
    const money = { amount: decimal(amountMinor), currency: 'USD' };
    const headers = { 'idempotency-key': key, 'x-forwarded-for': address };
    const [sender, receiver] = [from.customerNumber, to.customerNumber];
    const requests = this.requestsBy.get(to) ?? 0;
    const isRequested = plan === 'ordinary' && random.between(1, 25) === 1 && requests < REQUESTS_A_DAY;
    if (isRequested) this.requestsBy.set(to, requests + 1);
    const request = { headers, body: { ...money, payerCustomerNumber: sender }, statuses: [201] };
    const requestId = isRequested ? (await to.call('/payment-requests', request)).body.id : undefined;
    const [path, body] = requestId
      ? [`/payment-requests/${requestId}/pay`, {}]
      : ['/transactions', { ...money, receiverCustomerNumber: receiver }];
    const send = () => from.call(path, { headers, body, statuses: [201, 202, 422] });

    const feeMinor = Math.round((amountMinor * FEE_BASIS_POINTS) / 10_000);
    const kind = requestId ? 'payment of a request' : `transfer with ${feeMinor ? 'a' : 'no'} fee`;
    const record: Answered = {
      key,
      kind,
      plan,
      sender,
      receiver,
      amountMinor,
      feeMinor,
      requestId,
      answers: [],
    };
    const note = (answer) => noteAnswer(record, answer);
    const latest = () => record.answers.at(-1);

    // Some send twice at once, which two replicas then work on, and some again after the answer.
    await times(habit === 1 ? 2 : 1, () => send().then(note));
    const cancel = async () => {
      const answer = await from.call(`/transactions/${latest().id}/cancel`, {
        body: {},
        statuses: [200, 202, 409],
      });
      if (answer.status !== 409) note(answer);
    };
    if (plan === 'impatient' && latest().outcome === 'Pending') await cancel();
    // Half take `Pending` for an answer and leave it to the product's own recovery.
    const insists = isReviewed || isRequested || habit <= 10;
    while (insists && latest().outcome === 'Pending') note(await sleep(1_000).then(send));
    if (latest().outcome === 'InReview' && plan === 'cancelled') await cancel();
    else if (latest().outcome === 'InReview' && plan !== 'left held') {
      const decision = `/admin/transactions/${latest().id}/${plan === 'approved' ? 'approve' : 'reject'}`;
      note(await this.officer.call(decision, { body: { reason: 'Checked' }, statuses: [200, 202, 422] }));
    }
    if (habit === 2) note(await send());
    // A customer may have only 100 open requests.
    if (requestId && endOf(record) !== 'Completed')
      await to.call(`/payment-requests/${requestId}/cancel`, { body: {} });
    this.answered.push(record);
    return record;
  }

  /** Learns how the product's own recovery has ended what was last `Pending`. */
  noteRecovered(stored: Stored[]) {
    const outcomes = new Map(stored.map(({ id, status, failureCode }) => [id, failureCode ?? status]));
    for (const { answers } of this.answered) {
      const { id, outcome } = answers.at(-1);
      if (outcome === 'Pending' && outcomes.has(id)) answers.push({ id, outcome: outcomes.get(id) });
    }
  }

  /** What the product says now, of these customers, of `debtor`, and of the system accounts. */
  async books(stored: Stored[], debtor: User): Promise<Books> {
    const isModelled = ({ currency }) => CURRENCIES.includes(currency);
    const all = stored.filter(isModelled);
    const opening = new Set(
      all.filter(({ reference }) => reference?.startsWith(OPENING_REFERENCE)).map(({ id }) => id),
    );
    const keep = ({ transactionId, amount, currency }) => ({ transactionId, amount, currency });
    const entriesAt = async (path: string, currency: string) =>
      (await this.officer.all(`/admin/wallets/${path}/entries`, keep)).filter(
        (entry) => entry.currency === currency && !opening.has(entry.transactionId),
      );
    const walletsOf = async (customer: User) =>
      Promise.all(
        (await customer.all('/wallets')).map(async (wallet) => ({
          ...wallet,
          owner: ownerOf(customer.customerNumber, wallet.currency),
          entries: await entriesAt(wallet.id, wallet.currency),
          mayOwe: customer === debtor,
          openingMinor: customer !== debtor && wallet.currency === 'USD' ? OPENING_MINOR : 0,
        })),
      );
    const wallets = [...this.customers, debtor].map(walletsOf);
    const { items } = (await this.officer.call('/admin/wallets/accounts')).body;
    const accounts = items
      .filter((account) => isModelled(account) && account.name !== 'Customers')
      .map(async ({ name, currency, balance }) => {
        const owner = ownerOf(name, currency);
        const openingMinor = owner === 'Settlement' ? -CUSTOMERS * OPENING_MINOR : 0;
        return {
          owner,
          balance,
          availableBalance: balance,
          openingMinor,
          mayOwe: true,
          entries: await entriesAt(`accounts/${name}`, currency),
        };
      });
    const [read, requests] = await Promise.all([
      Promise.all([...wallets, ...accounts]),
      Promise.all(this.customers.map((customer) => customer.all('/payment-requests?role=requester'))),
    ]);
    return {
      wallets: read.flat(),
      requests: requests.flat(),
      transactions: all.filter(({ id }) => !opening.has(id)),
    };
  }
}
